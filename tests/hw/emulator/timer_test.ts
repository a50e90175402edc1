import * as fc from "fast-check";
import { expect } from "gridbench";
import { Counter } from "../../../hw/emulator/chip/counter.ts";
import { TIMERS } from "../../../hw/emulator/chip/timer_specs.ts";
import { rig } from "./rig.ts";

/** The last whole period, and its high time, in cycles. */
function lastPeriod(edges) {
  const rise = edges.findLastIndex(([, high]) => high);
  return {
    period: edges[rise][0] - edges[rise - 2][0],
    high: edges[rise - 1][0] - edges[rise - 2][0],
  };
}

function waveform(pin, registers, cycles = 200_000) {
  const chip = rig(), edges = chip.edges(pin);
  chip.write({ DDRB: 0xff, DDRD: 0xff, ...registers });
  chip.run(cycles);
  return { chip, edges };
}

// Each row's figures are the datasheet's formulas: N is the prescaler.
for (
  const [name, pin, registers, period, high] of [
    ["fast PWM: N × 256, high for OCR + 1", 6, { TCCR0A: 0x83, OCR0A: 64, TCCR0B: 3 }, 16384, 4160],
    ["fast PWM at BOTTOM: a narrow spike", 5, { TCCR0A: 0x23, OCR0B: 0, TCCR0B: 2 }, 2048, 8],
    ["inverted fast PWM", 5, { TCCR0A: 0x33, OCR0B: 63, TCCR0B: 1 }, 256, 192],
    [
      "phase correct: N × 510, high for 2 × OCR",
      11,
      { TCCR2A: 0x81, OCR2A: 64, TCCR2B: 4 },
      32640,
      8192,
    ],
    [
      "phase correct with OCRA as TOP",
      3,
      { TCCR2A: 0x21, TCCR2B: 0x09, OCR2A: 100, OCR2B: 25 },
      200,
      50,
    ],
    ["CTC toggling: 2 × N × (1 + OCR)", 11, { TCCR2A: 0x42, OCR2A: 0, TCCR2B: 2 }, 16, 8],
    ["timer 2's own prescaler of 32", 11, { TCCR2A: 0x42, OCR2A: 9, TCCR2B: 3 }, 640, 320],
    [
      "16-bit fast PWM to ICR",
      9,
      { TCCR1A: 0x82, TCCR1B: 0x19, ICR1H: 3, ICR1L: 0x1f, OCR1AH: 1, OCR1AL: 0x2b },
      800,
      300,
    ],
    [
      "phase and frequency correct to ICR",
      9,
      { TCCR1A: 0x80, TCCR1B: 0x11, ICR1H: 1, ICR1L: 0x90, OCR1AH: 0, OCR1AL: 100 },
      800,
      200,
    ],
  ]
) {
  Deno.test(`a timer's output follows the datasheet: ${name}`, () => {
    expect(lastPeriod(waveform(pin, registers).edges)).toEqual({ period, high });
  });
}

Deno.test("a compare value at either end gives a steady level", () => {
  for (const [TCCR0A, OCR0A, level] of [[0x83, 255, true], [0x81, 255, true], [0x81, 0, false]]) {
    const { chip, edges } = waveform(6, { TCCR0A, OCR0A, TCCR0B: 1 }, 5000);
    expect(edges.filter(([cycle]) => cycle > 1000)).toEqual([]);
    expect(chip.uno.level(6)).toBe(level);
  }
});

Deno.test("a new PWM value waits for the period's end, so no pulse is cut", () => {
  const { chip, edges } = waveform(6, { TCCR0A: 0x83, OCR0A: 99, TCCR0B: 1 }, 512 + 50);
  chip.write({ OCR0A: 9 });
  chip.run(256);
  expect(edges.slice(-4).map(([cycle]) => cycle)).toEqual([512, 612, 768, 778]);
});

Deno.test("edges fall on their exact cycle, whatever instruction is running", () => {
  const chip = rig(0x940e, 3, 0xcffd, 0x9508); // CALL 3; RJMP 0; RET
  const edges = chip.edges(6);
  chip.write({ DDRD: 0xff, TCCR0A: 0x42, OCR0A: 6, TCCR0B: 1 });
  chip.run(700);
  expect(edges.slice(0, 100).map(([cycle]) => cycle))
    .toEqual(Array.from({ length: 100 }, (_, n) => 7 * (n + 1)));
});

Deno.test("an output that nobody watched is in phase when it is first looked at", () => {
  const chip = rig();
  chip.write({ DDRD: 0xff, TCCR0A: 0x42, OCR0A: 6, TCCR0B: 1 });
  chip.run(7 * 10_001 + 3);
  expect(chip.read("PIND") & 0x40).toBe(0x40);
  const edges = chip.edges(6);
  chip.run(4);
  expect(edges).toEqual([[7 * 10_002, false]]);
});

Deno.test("writing a one clears that flag and no other", () => {
  const { chip } = waveform(6, { OCR0A: 10, OCR0B: 20, TCCR0B: 1 }, 300);
  expect(chip.read("TIFR0")).toBe(0b111);
  chip.write({ TCCR0B: 0, TIFR0: 0b010 });
  expect(chip.read("TIFR0")).toBe(0b101);
});

Deno.test("a forced compare moves the pin and raises no flag", () => {
  const { chip } = waveform(9, { TCCR1A: 0x40, TCCR1C: 0x80 }, 1);
  expect([chip.uno.level(9), chip.read("TIFR1")]).toEqual([true, 0]);
});

Deno.test("reading a count's low byte keeps its high byte", () => {
  const { chip } = waveform(9, { TCCR1B: 1 }, 0x1ff);
  const low = chip.read("TCNT1L");
  chip.run(1000);
  expect([chip.read("TCNT1H"), low]).toEqual([1, 0xff]);
});

Deno.test("input capture keeps the count at the chosen edge", () => {
  const chip = rig();
  chip.write({ TCCR1B: 0x41 });
  chip.run(1234);
  chip.uno.setInput(8, true);
  chip.run(100);
  chip.uno.setInput(8, false);
  expect(chip.read("ICR1L") + 256 * chip.read("ICR1H")).toBe(1234);
  expect(chip.read("TIFR1") & 0x20).toBe(0x20);
});

Deno.test("a timer counts edges on its clock pin, also those of another timer", () => {
  const { chip } = waveform(5, { TCCR1B: 7, TCCR0A: 0x12, OCR0A: 4, TCCR0B: 1 }, 1000);
  expect(chip.read("TCNT1L")).toBe(100);
});

Deno.test("one long jump ends where single ticks do", () => {
  const byte = fc.oneof(fc.nat(255), fc.nat(3), fc.constant(255));
  const step = fc.tuple(fc.nat(7), fc.nat(3), fc.nat(3), byte, byte, fc.option(byte), fc.nat(6000));
  const play = (steps, advance) => {
    const counter = new Counter(255);
    return steps.map(([mode, actionA, actionB, a, b, count, ticks]) => {
      counter.configure(TIMERS[0].waveforms[mode], [actionA, actionB]);
      counter.writeCompare(counter.units[0], a);
      counter.writeCompare(counter.units[1], b);
      if (count !== null) counter.write(count);
      counter.flags = 0;
      advance(counter, ticks);
      return [counter.count, counter.flags, ...counter.units.map(({ high }) => high)];
    });
  };
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 4 }), (steps) => {
      expect(play(steps, (counter, ticks) => counter.advance(ticks))).toEqual(
        play(steps, (counter, ticks) => {
          while (ticks-- > 0) counter.advance(1);
        }),
      );
    }),
    { seed: 328, numRuns: 500 },
  );
});
