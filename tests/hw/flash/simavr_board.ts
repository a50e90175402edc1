// Arduino's own bootloaders on simavr. We wrote neither.
import { join } from "@std/path";
import { until } from "../../support/board.ts";
import { scratchFolder } from "../../support/cli.ts";
import { ROOT, tool, unix } from "../../support/tools.ts";

const BOOTLOADERS = "/usr/share/arduino/hardware/arduino/avr/bootloaders";

export const simavr = [
  unix,
  tool("/usr/include/simavr/sim_avr.h", "libsimavr-dev"),
  tool(BOOTLOADERS, "arduino-core-avr"),
  tool("gcc"),
  tool("avr-gcc", "gcc-avr avr-libc"),
];

async function run(program: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) throw new Error(`${program} failed:\n${new TextDecoder().decode(stderr)}`);
}

let building: Promise<string> | undefined;

async function build(): Promise<string> {
  const folder = scratchFolder(), elf = join(folder, "optiboot.elf");
  const sources = ["board", "signal"].map((name) => join(ROOT, `tests/hw/flash/simavr_${name}.c`));
  await run("gcc", "-O2", ...sources, "-o", join(folder, "board"), "-lsimavr");
  // Debian's own build is 20 bytes too long for its place, so the source is built a little lower.
  await run(
    "avr-gcc",
    ...["-Os", "-mmcu=atmega328p", "-DF_CPU=16000000L", "-DBAUD_RATE=115200"],
    ...["-DLED_START_FLASHES=3", "-nostartfiles", "-nostdlib", "-Wl,--section-start=.text=0x7c00"],
    ...[`${BOOTLOADERS}/optiboot/optiboot.c`, "-o", elf],
  );
  await run("avr-objcopy", "-O", "ihex", "-j", ".text", elf, join(folder, "optiboot.hex"));
  return folder;
}

/**
 * A board on a pseudo-terminal at `path`, with a sketch or blank. It stops with `await using`.
 * An Uno with a sketch can have a `signal` on pin 8, whose widths are in cycles.
 */
export async function startBoard(
  name: "Uno" | "old Nano" | "Mega" | "Diecimila",
  sketch?: string,
  signal?: { period: number; high: number },
) {
  const folder = await (building ??= build());
  const [chip, bootloader] = {
    "Uno": ["atmega328p", join(folder, "optiboot.hex")],
    "old Nano": ["atmega328p", `${BOOTLOADERS}/atmega/ATmegaBOOT_168_atmega328.hex`],
    "Mega": ["atmega2560", `${BOOTLOADERS}/stk500v2/stk500boot_v2_mega2560.hex`],
    "Diecimila": ["atmega168", `${BOOTLOADERS}/atmega/ATmegaBOOT_168_diecimila.hex`],
  }[name];
  const child = new Deno.Command(join(folder, "board"), {
    args: [
      chip,
      bootloader,
      ...sketch ? [sketch] : [],
      ...signal ? [`${signal.period}`, `${signal.high}`] : [],
    ],
    stdin: "piped",
    stdout: "piped",
    stderr: "null", // simavr complains of each file's start address record.
  }).spawn();
  let output = "";
  const reading = (async () => {
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) output += text;
  })();
  await until(() => /^\/dev\/.*\n/m.test(output));
  return {
    path: /^\/dev\/.*/m.exec(output)![0],
    /** The levels that a port's bit, such as "D7", has taken since the last reset: "1010". */
    edges: (bit: string) =>
      output.slice(output.lastIndexOf("reset")).split("\n")
        .filter((line) => line.startsWith(bit)).map((line) => line.at(-1)).join("")
        .replace(/^0/, ""), // The reset's own, of a pin that was high.
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await Promise.all([child.status, reading]);
    },
  };
}
