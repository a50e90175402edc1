import { expect } from "gridbench";
import { rig } from "./rig.ts";

const NOP = 0, SEI = 0x9478, SLEEP = 0x9588, RETI = 0x9518, INC_R16 = 0x9503, STAY = 0xcfff;
const JUMP_TO_MAIN = 0xc000 + 63;

/** `main` runs from word 64; the handler for `vector` is the two words at its place. */
function program(vector, handler, main) {
  const words = Array(64).fill(NOP);
  words.splice(2 * vector, handler.length, ...handler);
  return rig(JUMP_TO_MAIN, ...words.slice(1), ...main);
}

Deno.test("one instruction runs after SEI, and after RETI, before a waiting interrupt", () => {
  const chip = program(1, [RETI], [SEI, ...Array(50).fill(INC_R16)]);
  chip.write({ EIMSK: 1 }); // INT0's pin is low, so it asks all the time.
  // RJMP and SEI; then INC, entry and RETI take 1 + 4 + 4 cycles.
  chip.run(3 + 10 * 9);
  expect(chip.cpu.data[16]).toBe(10);
});

Deno.test("SEI and SLEEP cannot miss an interrupt that is already waiting", () => {
  const chip = program(1, [RETI], [SEI, SLEEP, INC_R16, STAY]);
  chip.write({ SMCR: 1, EICRA: 3, EIMSK: 1 });
  chip.uno.setInput(2, true);
  chip.run(100);
  expect(chip.cpu.data[16]).toBe(1);
});

Deno.test("idle sleep lasts until an interrupt, and waking adds four cycles to its entry", () => {
  const chip = program(16, [INC_R16, STAY], [SEI, SLEEP, STAY]);
  chip.write({ SMCR: 1, TIMSK0: 1, TCCR0B: 5 });
  chip.run(256 * 1024 + 8);
  expect([chip.cpu.pc, chip.cpu.data[16]]).toEqual([32, 0]);
  chip.run(1);
  expect(chip.cpu.data[16]).toBe(1);
});

Deno.test("power-down stops the timers, and a low INT0 ends it", () => {
  const chip = program(1, [INC_R16, STAY], [SEI, SLEEP, STAY]);
  chip.write({ PORTD: 4, SMCR: 0b101, EIMSK: 1, TIMSK0: 1, TCCR0B: 1 });
  chip.run(16e6 * 3600);
  expect([chip.read("TCNT0"), chip.cpu.data[16]]).toEqual([4, 0]);
  chip.uno.setInput(2, false);
  chip.run(20);
  expect(chip.cpu.data[16]).toBe(1);
});

Deno.test("an edge raises its flag while the interrupt is off, and only the chosen edge", () => {
  const { uno, write, read } = rig();
  write({ EICRA: 0b10_11 });
  for (const pin of [2, 3]) uno.setInput(pin, true);
  expect(read("EIFR")).toBe(0b01);
  write({ EIFR: 0b01 });
  for (const pin of [2, 3]) uno.setInput(pin, false);
  expect(read("EIFR")).toBe(0b10);
});

Deno.test("a pin change is seen on chosen pins alone, outputs too", () => {
  const { uno, write, read } = rig();
  write({ PCMSK0: 0b10, DDRB: 0b10 });
  uno.setInput(8, true);
  expect(read("PCIFR")).toBe(0);
  write({ PINB: 0b10 });
  expect([read("PCIFR"), read("PORTB")]).toEqual([1, 0b10]);
});

Deno.test("an input reads its pull-up until something holds it, and an output wins", () => {
  const { uno, write, read } = rig();
  write({ PORTD: 0b1100 });
  uno.setInput(2, false);
  expect(read("PIND")).toBe(0b1000);
  write({ MCUCR: 0x10 });
  expect(read("PIND")).toBe(0);
  write({ DDRD: 0b0100 });
  expect(read("PIND")).toBe(0b0100);
});

Deno.test("a pin or a voltage that the board lacks is refused", () => {
  const { uno } = rig();
  expect(() => uno.setInput(20, true)).toThrow("Cannot set pin 20");
  expect(() => uno.watch(NaN, () => {})).toThrow("Cannot watch pin NaN");
  expect(() => uno.setAnalog(0, 1)).toThrow("A0 to A5 are 14 to 19");
  for (const volts of [5.1, -1, NaN]) expect(() => uno.setAnalog(14, volts)).toThrow("0 to 5 V");
});

Deno.test("a conversion gives Vin × 1024 / Vref after 25 clocks, and later ones after 13", () => {
  const { uno, write, read, run } = rig();
  const convert = (ADMUX, clocks) => {
    write({ ADMUX, ADCSRA: 0xd7 });
    run(clocks * 128 - 1);
    expect(read("ADCSRA") & 0x50).toBe(0x40);
    run(1);
    expect(read("ADCSRA") & 0x50).toBe(0x10);
    return read("ADCL") + 256 * read("ADCH");
  };
  uno.setAnalog(16, 1.25);
  expect(convert(0x42, 25)).toBe(256);
  expect(convert(0x62, 13)).toBe(256 << 6);
  expect(convert(0xc2, 13)).toBe(1023);
  expect(convert(0x4e, 13)).toBe(225);
});

Deno.test("a free-running converter goes on by itself", () => {
  const { uno, write, read, run } = rig();
  write({ ADMUX: 0x40, ADCSRA: 0xe7 });
  run(10_000);
  uno.setAnalog(14, 2.5);
  run(2 * 13 * 128);
  expect(read("ADCL") + 256 * read("ADCH")).toBe(512);
});

for (const mode of [0, 1, 2, 3]) {
  Deno.test(`SPI mode ${mode} shows each bit on MOSI at the sampling edge of SCK`, () => {
    for (const [order, bits] of [[0, "11010010"], [0x20, "01001011"]]) {
      const { uno, write, read, run } = rig();
      write({ DDRB: 0x2c, SPCR: 0x51 | order | mode << 2 });
      let sampled = "";
      uno.watch(13, (_, high) => {
        if (high === (mode === 0 || mode === 3)) sampled += +uno.level(11);
      });
      uno.watch(11, (_, high) => uno.setInput(12, high));
      write({ SPDR: 0xd2 });
      run(8 * 16 - 1);
      expect(read("SPSR")).toBe(0);
      run(1);
      expect([sampled, read("SPSR"), read("SPDR"), read("SPSR")]).toEqual([bits, 0x80, 0xd2, 0]);
      expect(uno.level(13)).toBe(mode >= 2);
    }
  });
}

Deno.test("writing SPDR during a transfer is a collision", () => {
  const { write, read } = rig();
  write({ SPCR: 0x50, SPDR: 1 });
  write({ SPDR: 2 });
  expect(read("SPSR")).toBe(0x40);
});

Deno.test("random bytes run as a program without harming the host", () => {
  for (let seed = 1; seed <= 20; seed++) {
    let state = seed;
    const next = () => (state = Math.imul(state, 1_664_525) + 1_013_904_223 | 0) >>> 16;
    const chip = rig(...Array.from({ length: 16_384 }, next));
    for (let pin = 0; pin < 20; pin++) chip.edges(pin);
    for (let n = 0; n < 500; n++) {
      chip.cpu.writeData(0x20 + next() % 0xb0, next() & 0xff);
      chip.run(100);
    }
    expect(chip.cpu.cycles).toBeGreaterThanOrEqual(50_000);
  }
});
