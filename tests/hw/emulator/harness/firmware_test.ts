import { expect, toVcd } from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";
import { tool } from "../../../support/tools.ts";
import { cycles, firmwareTest, numbers } from "../on_bench.ts";

const SQUARE_WAVE = `int main(void) {
  DDRB = 2; OCR1A = 7999; TCCR1A = _BV(COM1A0); TCCR1B = _BV(WGM12) | 1; line(1);
  for (;;);
}`;
const ECHO = `int main(void) {
  UBRR0 = 16; UCSR0B = _BV(RXEN0) | _BV(TXEN0); UCSR0C = 0x26;
  for (;;) { loop_until_bit_is_set(UCSR0A, RXC0); put(UDR0 + 1); }
}`;

function sigrok(trace, decoder: string, annotation: string): string[] {
  const file = `${scratchFolder({ "a.vcd": toVcd(trace) })}/a.vcd`;
  const args = ["-I", "vcd:downsample=625", "-i", file, "-P", decoder, "-A", annotation];
  const { stdout } = new Deno.Command("sigrok-cli", { args }).outputSync();
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) =>
    line.replace(/.*?: /, "")
  );
}

firmwareTest("a wait ends, and a timer rings, on its very cycle", SQUARE_WAVE, async (uno) => {
  const rose = await uno.pin(9).edge("rising");
  expect(uno.clock.now()).toBe(rose);
  const rang = await new Promise((resolve) => {
    const stop = uno.pin(9).watch(() => {
      stop();
      uno.clock.after(100e-6, () => resolve(uno.clock.now()));
    });
    uno.sleep("5ms");
  });
  expect(cycles(rang - rose)).toBe(8000 + 1600);
  await uno.pin(2).drive([[true, 7 / 16e6], [false, 1 / 16e6], [true, 5 / 16e6]]);
  expect(uno.history().channels[2].edges.map((time) => cycles(time - rang))).toEqual([0, 7, 8]);
  expect(cycles(uno.clock.now() - rang)).toBe(13);
});

firmwareTest("all emulated boards share one time", SQUARE_WAVE, async (a, { bench, file }) => {
  await bench.sleep("3ms");
  const b = await bench.firmware(file), link = await bench.link(`uno:${file}`);
  a.wire(9, b.pin(2));
  await bench.sleep("20ms");
  await b.sleep("7ms");
  expect([a, b, link].map(({ clock }) => clock.now())).toEqual([0.03, 0.03, 0.03]);
  const [ours, theirs] = [a, b].map((uno) => uno.history().channels[9].edges);
  expect([ours.length, theirs.length, cycles(theirs[0] - ours[0])]).toEqual([59, 53, 48_000]);
  const heard = b.history().channels[2].edges;
  expect(Math.abs(heard.at(-1) - ours.at(-1))).toBeLessThanOrEqual(10.1e-6);
  await bench.board();
  await bench.sleep("10ms");
  expect(a.clock.now()).toBeGreaterThan(0.04);
});

firmwareTest("a wait that times out shows the last serial lines", SQUARE_WAVE, async (uno) => {
  await uno.serial.expect("1");
  const waits = [
    () => uno.pin(3).edge("rising", "1ms"),
    () => uno.serial.expect("2", "1ms"),
    () => uno.expectReset("1ms"),
  ];
  for (const wait of waits) await expect(wait()).rejects.toThrow('Last serial lines: "1"');
});

firmwareTest("mistakes in a script are refused by name", SQUARE_WAVE, async (uno, context) => {
  const { bench, file } = context;
  expect(() => uno.pin(20)).toThrow("pin 20");
  expect(() => uno.pin(2).set("low")).toThrow("true or false");
  expect(() => uno.i2c(0x90, {})).toThrow("that is 0x48");
  expect(() => uno.i2c(1, { onRead() {} })).toThrow("neither write nor read");
  expect(() => uno.on("crashed", () => {})).toThrow('"crash"');
  await expect(uno.pin(2).edge("up")).rejects.toThrow('"rising" or "falling"');
  await expect(uno.pin(2).drive([true, "1ms"])).rejects.toThrow("Write it like");
  await expect(bench.firmware(file, { eprom: [] })).rejects.toThrow('"eeprom"');
  await expect(bench.firmware(file, { eeprom: Array(1025).fill(0) })).rejects.toThrow("holds 1024");
  await expect(bench.firmware("fan.ino")).rejects.toThrow("source code");
  const hex = await bench.firmware(file.replace(/elf$/, "hex"));
  expect(() => hex.memory("x")).toThrow("a .hex file has no names");
  uno.pin(9).watch(() => expect(1).toBe(2));
  await expect(uno.sleep("1s")).rejects.toThrow("not strictly equal");
});

firmwareTest(
  "variables are read by name, and the EEPROM goes in, outlives a reset and comes out",
  `uint8_t EEMEM boots = 9; volatile uint16_t faults = 0x1234;
  int main(void) {
    faults++; eeprom_write_byte(&boots, eeprom_read_byte(&boots) + 1); line(eeprom_read_byte(&boots));
    for (;;);
  }`,
  async (uno, { bench, file }) => {
    expect(await numbers(uno, 1)).toEqual([10]);
    await uno.reset();
    expect(await numbers(uno, 1)).toEqual([11]);
    expect([...uno.memory("faults"), ...uno.memory("boots")]).toEqual([0x35, 0x12, 11]);
    expect(() => uno.memory("fault")).toThrow('Did you mean "faults"?');
    expect(await numbers(await bench.firmware(file, { eeprom: uno.eeprom }), 1)).toEqual([12]);
    const eeprom = `${scratchFolder({ "a.eep": ":0100000020DF\n:00000001FF\n" })}/a.eep`;
    expect(await numbers(await bench.firmware(file, { eeprom }), 1)).toEqual([0x21]);
  },
);

firmwareTest("sigrok reads both serial lines from their edges", ECHO, async (uno) => {
  const tracing = uno.trace([0, 1], "3ms");
  await uno.sleep("200us");
  await uno.serial.send("HAL");
  const decoder = "uart:rx=pin_0:tx=pin_1:baudrate=58824:parity=even", trace = await tracing;
  expect(sigrok(trace, decoder, "uart=rx-data:rx-parity-err")).toEqual(["48", "41", "4C"]);
  expect(sigrok(trace, decoder, "uart=tx-data:tx-parity-err")).toEqual(["49", "42", "4D"]);
}, [tool("sigrok-cli")]);

firmwareTest("a wire from pin 1 to pin 0 brings the USART its own bytes", ECHO, async (uno) => {
  await uno.sleep("1ms");
  await uno.serial.send("a");
  await uno.pin(1).edge("falling");
  uno.wire(1, 0);
  await uno.sleep("1ms");
  expect(uno.serial.transcript.find(({ from }) => from === "firmware").text).toMatch(/^bcde/);
});

firmwareTest(
  "sigrok reads an I²C transfer from its edges, which the clock's holder can stretch",
  `static uint8_t step(uint8_t bits) {
    TWCR = _BV(TWINT) | _BV(TWEN) | bits; loop_until_bit_is_set(TWCR, TWINT); return TW_STATUS;
  }
  int main(void) {
    uint8_t seen[8], n = 0; TWBR = 72;
    seen[n++] = step(_BV(TWSTA)); TWDR = 0x90; seen[n++] = step(0); TWDR = 0xa5; seen[n++] = step(0);
    seen[n++] = step(_BV(TWSTA)); TWDR = 0x91; seen[n++] = step(0);
    seen[n++] = step(_BV(TWEA)); seen[n++] = step(0); seen[n++] = TWDR;
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    for (n = 0; n < 8; n++) line(seen[n]);
    for (;;);
  }`,
  async (uno) => {
    const written = [];
    uno.i2c(0x48, { write: (bytes) => written.push([...bytes]), read: (index) => 0x1e + index });
    const tracing = uno.trace(["A4", "A5"], "2ms");
    const fell = await uno.pin("A5").edge("falling");
    await uno.pin("A5").drive([[false, "300us"]]);
    uno.pin("A5").release();
    const trace = await tracing, clock = trace.channels[1].edges.filter((time) => time > fell);
    expect([cycles(clock[0] - fell), cycles(clock[4] - clock[2])]).toEqual([4800, 160]);
    expect(await numbers(uno, 8)).toEqual([0x08, 0x18, 0x28, 0x10, 0x40, 0x50, 0x58, 0x1f]);
    expect(written).toEqual([[0xa5]]);
    const classes = "i2c=start:repeat-start:stop:ack:nack:data-read:data-write";
    expect(sigrok(trace, "i2c:sda=pin_18:scl=pin_19", classes).join()).toBe(
      "Start,ACK,Data write: A5,ACK,Start repeat,ACK,Data read: 1E,ACK,Data read: 1F,NACK,Stop",
    );
  },
  [tool("sigrok-cli")],
);

firmwareTest(
  "an SPI device answers in every mode and order, and only while it is selected",
  `static uint8_t swap(uint8_t byte) { SPDR = byte; loop_until_bit_is_set(SPSR, SPIF); return SPDR; }
  int main(void) {
    PORTB = 4; DDRB = 0x2c;
    for (uint8_t n = 0; n < 8; n++) {
      SPCR = 0x50 | (n & 3) << 2 | (n & 4) << 3; swap(0xff);
      PORTB = 0; uint8_t first = swap(0x12 + n), second = swap(0xc4); PORTB = 4;
      line(first << 8 | second);
    }
    for (;;);
  }`,
  async (uno) => {
    const written = [], each = [0, 1, 2, 3, 4, 5, 6, 7];
    uno.spi(10, { write: (bytes) => written.push([...bytes]), read: ([first]) => first ?? 0x4b });
    expect(await numbers(uno, 8)).toEqual(each.map((n) => 0x4b12 + n));
    expect(written).toEqual(each.map((n) => [0x12 + n, 0xc4]));
  },
);

firmwareTest(
  "the history keeps a slow pin whole, and marks what it dropped of a fast one as unknown",
  `int main(void) {
    DDRB = 3; TCCR1A = _BV(COM1A0); TCCR1B = _BV(WGM12) | 1;
    for (;;) { _delay_ms(10); PINB = 1; }
  }`,
  async (uno) => {
    await uno.sleep("105ms");
    const [slow, fast] = uno.history().channels.slice(8);
    expect([slow.edges.length, slow.unknown, fast.edges.length]).toEqual([10, undefined, 16_384]);
    expect(fast.unknown).toEqual([
      { from: 0, to: fast.edges[0] },
      { from: fast.edges.at(-1), to: Infinity },
    ]);
  },
);
