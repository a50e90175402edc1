import { expect, UsageError } from "gridbench";
import { isInstruction } from "../../../hw/emulator/chip/opcodes.ts";
import { readElf } from "../../../hw/emulator/elf/read_elf.ts";
import { sourceName } from "../../../hw/emulator/elf/symbols.ts";
import { scratchFolder } from "../../support/cli.ts";
import { testWith } from "../../support/tools.ts";
import { compileElf, firmwareTest, numbers } from "./on_bench.ts";
import { avrGcc } from "./rig.ts";

function binutils(program: string, ...args: string[]): string {
  return new TextDecoder().decode(new Deno.Command(program, { args }).outputSync().stdout);
}

const addressOf = (file: string, symbol: string) =>
  parseInt(new RegExp(`^(\\w+) . ${symbol}$`, "m").exec(binutils("avr-nm", file))[1], 16) & 0xffff;

firmwareTest(
  "recursion that reaches the variables is a stack overflow, from a .hex file too",
  `volatile char kept[1000];
  __attribute__((noinline)) void dive(void) { dive(); kept[0]++; }
  int main(void) { dive(); }`,
  async (uno, { bench, file }) => {
    await expect(bench.sleep("1s")).rejects.toThrow(/stack overflow at 0x\w{4} in dive/);
    expect(uno.crash).toMatchObject({ address: addressOf(file, "dive"), function: "dive" });
    expect(uno.lowestStackPointer + 1).toBe(addressOf(file, "__bss_end") - 2);
    const hex = await bench.firmware(file.replace(/elf$/, "hex"));
    await expect(hex.sleep("1s")).rejects.toThrow(/stack overflow at 0x\w{4}\n/);
    expect(hex.lowestStackPointer).toBe(uno.lowestStackPointer);
  },
);

firmwareTest(
  "a frame counts whole towards the stack's depth, and one that reaches the heap overflows",
  `__attribute__((noinline)) void big(void) { volatile char room[600]; room[0] = 1; }
  int main(void) { big(); PORTD = 4; while (!(PIND & 8)); *(volatile char *)malloc(1600) = 1;
    _delay_ms(20); big(); for (;;); }`,
  async (uno) => {
    await uno.pin(2).edge("rising");
    // Two return addresses, the frame pointer and the array.
    expect(uno.lowestStackPointer).toBe(0x8ff - 2 - 2 - 2 - 600);
    uno.pin(3).set(true);
    await expect(uno.sleep("1s")).rejects.toThrow("in big");
  },
);

firmwareTest(
  "a task's stack among the variables is no overflow",
  `char stack[100];
  __attribute__((noinline)) void task(void) { line(5); for (;;); }
  int main(void) { SP = (uint16_t)&stack[99]; task(); }`,
  async (uno) => {
    expect(await numbers(uno, 1)).toEqual([5]);
    expect(() => uno.stackHeadroom).toThrow("switches between stacks");
  },
);

firmwareTest(
  "an invalid opcode stops the chip at its address, until a reset",
  `__attribute__((noinline)) void bad(void) { asm volatile(".word 0x9404"); }
  int main(void) { line(MCUSR); _delay_ms(1); bad(); }`,
  async (uno, { file }) => {
    const at = addressOf(file, "bad").toString(16).padStart(4, "0");
    await expect(uno.serial.expect("never")).rejects.toThrow(`opcode 0x9404 at 0x${at} in bad`);
    await uno.reset();
    expect([uno.crash, await numbers(uno, 1)]).toEqual([undefined, [0x02]]);
  },
);

firmwareTest(
  "a call into blank flash names the caller, and a crash that no wait threw fails at the end",
  `int main(void) { ((void (*volatile)(void))0x3000)(); for (;;); }`,
  async (uno, { bench }) => {
    await new Promise((resolve) => uno.clock.after("1ms", resolve));
    await expect(bench.flush()).rejects.toThrow(/blank flash at 0x6000\n.*call at 0x\w+ in main/);
  },
);

firmwareTest(
  "an interrupt with no handler is named, on a raw link too",
  `int main(void) { TIMSK1 = _BV(OCIE1A); TCCR1B = 1; sei(); for (;;); }`,
  async (uno, { bench, file }) => {
    await expect(uno.pin(2).edge("rising")).rejects.toThrow("TIMER1_COMPA (vector 11 at 0x002c)");
    const link = await bench.link(`uno:${file}`);
    await expect(link.read(1)).rejects.toThrow("has no handler");
  },
);

firmwareTest(
  "a watchdog reset can be expected, and warns where it is not",
  `int main(void) { wdt_enable(WDTO_15MS); for (;;); }`,
  async (uno, { warnings }) => {
    const { cause, time } = await uno.expectReset();
    expect([cause, time.toFixed(4), warnings]).toEqual(["watchdog", "0.0160", []]);
    await uno.sleep("40ms");
    expect([uno.resets.length, warnings.length]).toEqual([3, 1]);
  },
);

firmwareTest(
  "a call through a null pointer warns",
  `void (*volatile nothing)(void); int main(void) { _delay_ms(1); nothing(); }`,
  async (uno, { warnings }) => {
    await uno.sleep("1.5ms");
    expect(uno.resets).toMatchObject([{ cause: "jump" }]);
    expect(warnings).toEqual([expect.stringContaining("jumped to address 0")]);
  },
);

testWith(avrGcc, "the valid opcodes are those that binutils knows, less the larger chips'", () => {
  const words = Uint16Array.from({ length: 0x20000 }, (_, at) => at % 2 ? 0 : at / 2);
  const file = `${scratchFolder({ "all.bin": new Uint8Array(words.buffer) })}/all.bin`;
  const absent = /^(\.word|elpm|eijmp|eicall|xch|la[sct]|des|spm\tZ\+)/;
  const listed = [
    ...binutils("avr-objdump", "-Dz", "-bbinary", "-mavr5", file)
      .matchAll(/^ *(\w*[048c]):\t.*?\t(.*)/gm),
  ];
  expect(listed).toHaveLength(0x10000);
  const wrong = listed.filter(([, at, text]) =>
    isInstruction(parseInt(at, 16) / 4) === absent.test(text)
  );
  expect(wrong.slice(0, 5).map(([text]) => text)).toEqual([]);
});

Deno.test("symbols are spelt as in the source", () => {
  const symbols = [
    "_ZN5Motor4stepEv",
    "_ZL5count",
    "_ZZ4loopE4last",
    "_ZN3FanC2Ei",
    "n.lto_priv.3",
  ];
  expect(symbols.map(sourceName)).toEqual(["Motor::step", "count", "loop::last", "Fan::Fan", "n"]);
});

testWith(avrGcc, "an ELF file gives objcopy's flash, and a bad one our own error", async () => {
  const file = await compileElf("volatile int n = 5; int main(void) { return n; }");
  binutils("avr-objcopy", "-Obinary", file, `${file}.bin`);
  const bytes = Deno.readFileSync(file), image = Deno.readFileSync(`${file}.bin`);
  expect(readElf(bytes, "a").flash.slice(0, image.length + 1)).toEqual(
    Uint8Array.of(...image, 0xff),
  );
  expect(() => readElf(bytes.slice(0, 300), "a")).toThrow("cut off");
  expect(() => readElf(bytes.with(18, 40), "a")).toThrow("built for an ARM chip");
  const mega = scratchFolder({ "m.c": "int main(void) {}" });
  binutils("avr-gcc", "-mmcu=atmega32u4", `${mega}/m.c`, "-o", `${mega}/m.elf`);
  expect(() => readElf(Deno.readFileSync(`${mega}/m.elf`), "a")).toThrow("the atmega32u4");
  for (let at = 4; at < bytes.length; at += at < 200 ? 1 : 37) {
    try {
      readElf(bytes.with(at, 0xf1), "a");
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
    }
  }
});
