import { decodeSpi, decodeWs2812, expect, type Trace } from "gridbench";
import { Screen } from "../../../core/console/screen.ts";
import {
  decodeWithSigrok,
  levelAt,
  openBoard,
  pulses,
  rises,
  sigrok,
  traceOf,
} from "../../support/board.ts";
import { testWith } from "../../support/tools.ts";

/** Each frame's colours, once the bits are checked against the WS2812B's datasheet. */
function ws2812Frames(trace: Trace, channel?: number): number[][] {
  const { frames, timing, errors } = decodeWs2812(trace, { channel });
  expect(errors).toEqual([]);
  const datasheet = { zero: [400e-9, 150e-9], one: [800e-9, 150e-9], bit: [1.25e-6, 1e-9] };
  for (const [kind, [usual, within]] of Object.entries(datasheet)) {
    for (const time of Object.values(timing[kind] ?? {})) {
      expect(Math.abs(time - usual)).toBeLessThanOrEqual(within);
    }
  }
  frames.slice(1).forEach(({ start }, at) =>
    expect(start - frames[at].end).toBeGreaterThan(280e-6)
  );
  return frames.map(({ colours }) => colours);
}

Deno.test("a serpentine matrix gets its odd rows backwards, in one frame", async () => {
  await using board = await openBoard();
  const leds = board.leds(2, { width: 3, height: 2, serpentine: true, brightness: 1 });
  await board.flush();
  const trace = await traceOf(board, [2], "20ms", () => {
    leds.fill(["red", "lime", "blue", 0x123456, "#fff", 0]);
    leds.set(2, 1, 0x800001);
  });
  expect(ws2812Frames(trace))
    .toEqual([[0xff0000, 0x00ff00, 0x0000ff, 0x800001, 0xffffff, 0x123456]]);
});

testWith(sigrok, "sigrok reads a strip's colours", async () => {
  await using board = await openBoard();
  const leds = board.leds(14, { width: 3, brightness: 1 });
  await board.flush();
  const trace = await traceOf(board, [14], "8ms", () => leds.fill([0xff8001, 0x00a55a, 0x7f00fe]));
  expect(await decodeWithSigrok(trace, "rgb_led_ws281x", "rgb_led_ws281x=rgb"))
    .toEqual(["#ff8001", "#00a55a", "#7f00fe"]);
});

Deno.test("the brightness caps every colour, at a quarter by default", async () => {
  await using board = await openBoard();
  const leds = board.leds(2, { width: 1 });
  await board.flush();
  const shown = async (act: () => void) => ws2812Frames(await traceOf(board, [2], "8ms", act));
  expect(await shown(() => leds.fill(0xff8000))).toEqual([[0x402000]]);
  expect(await shown(() => leds.setBrightness("50%"))).toEqual([[0x804000]]);
});

Deno.test("show takes a region of a screen: glyphs, backgrounds, and dark outside", async () => {
  await using board = await openBoard();
  const leds = board.leds(2, { width: 2, height: 2, brightness: 1 });
  const screen = new Screen(4, 4);
  screen.set(3, 1, { glyph: "@", fg: "yellow", bg: "red" });
  screen.set(3, 2, { fg: "yellow", bg: "navy" });
  await board.flush();
  const trace = await traceOf(board, [2], "10ms", () => leds.show(screen, { x: 3, y: 1 }));
  expect(ws2812Frames(trace)).toEqual([[0xffff00, 0, 0x000080, 0]]);
  leds.show(screen, { width: 4, height: 4 });
  expect(leds.state.pixels).toEqual([0, 0xffff00, 0, 0]);
});

Deno.test("two strips keep their own colours, through changes and allOff", async () => {
  await using board = await openBoard();
  const long = board.leds(2, { width: 16, height: 16, brightness: 1 });
  const short = board.leds(4, { width: 20, brightness: 1 });
  const picture = Array.from({ length: 256 }, (_, i) => i * 0x9e3779 % 2 ** 24);
  await board.flush();
  const trace = board.trace([2, 4], "900ms");
  long.fill(picture);
  short.fill("teal");
  await board.flush();
  long.set(15, 15, "red");
  await board.flush();
  board.allOff();
  long.fill(picture);
  const [longFrames, shortFrames] = [ws2812Frames(await trace, 2), ws2812Frames(await trace, 4)];
  const dark = (length: number) => new Array(length).fill(0);
  expect(longFrames).toEqual([picture, picture.with(255, 0xff0000), dark(256), picture]);
  expect(shortFrames).toEqual([new Array(20).fill(0x008080), dark(20), dark(20)]);
});

Deno.test("LED frames neither stretch a servo's pulses nor slow the board's clock", async () => {
  await using board = await openBoard();
  const leds = board.leds(2, { width: 256 }), relay = board.relay(7);
  await board.flush();
  const trace = board.trace([9, 7, 2], "400ms");
  board.servo(9).set(90);
  relay.pulse("300ms");
  for (let i = 0; i < 12; i++) {
    leds.set(i, 0, "red");
    await board.sleep("3ms");
  }
  const [servo, contact] = (await trace).channels;
  expect(ws2812Frames(await trace, 2)).toHaveLength(12);
  expect(pulses(servo).length).toBeGreaterThan(17);
  for (const { width } of pulses(servo)) expect(Math.abs(width - 1472e-6)).toBeLessThan(10e-6);
  expect(pulses(contact)[0].width).toBeCloseTo(0.3, 3);
});

const [SIN, SCLK, XLAT, BLANK, GSCLK, VPRG] = [11, 13, 9, 10, 3, 8];

/** What a chain holds at each XLAT, from output 0 of the near chip on. */
function tlcLatches(trace: Trace) {
  const [, , xlat, vprg] = trace.channels;
  return rises(xlat).map((latch) => {
    const dots = levelAt(vprg, latch);
    const bus = { clock: SCLK, mosi: SIN, select: XLAT, mode: 0, bits: dots ? 6 : 12 };
    const { mosi } = decodeSpi(trace, bus).transfers.findLast(({ start }) => start < latch)!;
    return { dots, values: mosi.toReversed() };
  });
}

Deno.test("chained TLC5940s latch dot correction, then 12-bit levels", async () => {
  await using board = await openBoard();
  const chain = board.tlc5940({ chips: 2, vprg: VPRG });
  const counts = Array.from({ length: 32 }, (_, i) => i * 132 + 3);
  const dots = Array.from({ length: 32 }, (_, i) => 63 - i);
  await board.flush();
  const trace = await traceOf(board, [SIN, SCLK, XLAT, VPRG, BLANK], "70ms", () => {
    chain.setDotCorrection(dots.map((dot) => dot / 63));
    chain.fill(counts.map((count) => count / 4095));
    chain.set(17, "50%");
  });
  expect(tlcLatches(trace))
    .toEqual([{ dots: true, values: dots }, { dots: false, values: counts.with(17, 2048) }]);
  const [, sclk, xlat, , blank] = trace.channels, latch = rises(xlat)[1];
  expect([blank.initial, levelAt(blank, latch)]).toEqual([true, true]);
  // The datasheet asks for one more clock after the first levels that follow dot correction.
  expect(rises(sclk).filter((clock) => clock > latch)).toHaveLength(1);
});

Deno.test("a TLC5940 gets 4,096 clocks between BLANKs, and BLANK stays high when safe", async () => {
  await using board = await openBoard();
  board.tlc5940().fill(0.5);
  await board.flush();
  const [gsclk, blank] = (await board.trace([GSCLK, BLANK], "20ms")).channels;
  const [from, to] = rises(blank);
  expect(Math.abs(rises(gsclk).filter((at) => at > from && at <= to).length - 4096)).toBeLessThan(
    3,
  );
  board.allOff();
  await board.flush();
  expect((await board.trace(BLANK, "20ms")).channels).toMatchObject([{ initial: true, edges: [] }]);
});

testWith(sigrok, "sigrok reads a TLC5940's levels as 12-bit SPI, output 15 first", async () => {
  await using board = await openBoard();
  const chip = board.tlc5940(), counts = Array.from({ length: 16 }, (_, i) => 4095 - i * 271);
  await board.flush();
  const trace = await traceOf(board, [SIN, SCLK], "15ms", () => {
    chip.fill(counts.map((count) => count / 4095));
  });
  const read = await decodeWithSigrok(
    trace,
    "spi:clk=pin_13:mosi=pin_11:wordsize=12",
    "spi=mosi-data",
  );
  expect(read.map((word) => parseInt(word, 16))).toEqual(counts.toReversed());
});
