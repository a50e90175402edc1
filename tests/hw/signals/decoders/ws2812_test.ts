import { join } from "@std/path";
import { decodeWs2812, expect, readCapture } from "gridbench";
import { SAMPLES, samples, testWith, tool } from "../../../support/tools.ts";
import { binary, traceFrom, ws2812Row } from "./buses.ts";

const strip = (bits, step = 50e-9) => traceFrom({ DIN: ws2812Row(bits) }, step);
const colours = (trace, options) => decodeWs2812(trace, options).frames.map((f) => f.colours);
const TWO_FRAMES = `${binary(0x112233, 24)}${binary(0xff0080, 24)} ${binary(0x000001, 24)}`;

Deno.test("green comes first on the wire, and a reset ends a frame", () => {
  expect(colours(strip(TWO_FRAMES))).toEqual([[0x221133, 0x00ff80], [0x000001]]);
  expect(colours(strip(TWO_FRAMES), { order: "rgb" })).toEqual([[0x112233, 0xff0080], [0x000001]]);
  expect(colours(strip(binary(0x112233f4, 32)), { order: "GRBW" })).toEqual([[0xf4221133]]);
  expect(() => colours(strip(""), { order: "GGB" })).toThrow("like GRB");
});

Deno.test("an SK6812's short pulses and a WS2811's long ones are read too", () => {
  for (const step of [37.5e-9, 90e-9]) {
    expect(colours(strip(TWO_FRAMES, step))).toEqual([[0x221133, 0x00ff80], [0x000001]]);
  }
});

Deno.test("the timing of the bits and the idle time are measured", () => {
  const { timing, traffic } = decodeWs2812(strip(TWO_FRAMES));
  expect([timing.zero.max, timing.one.min, timing.bit.max].map((time) => Math.round(time * 1e9)))
    .toEqual([400, 800, 1250]);
  expect(traffic.idle).toBeCloseTo(300 / 390, 3);
  expect(traffic.capacity / 100_000).toBeCloseTo(1, 3);
});

Deno.test("bits left over and a stretched pulse are errors", () => {
  expect(decodeWs2812(strip(binary(1, 32))).errors).toMatchObject([{ kind: "partial" }]);
  const stretched = ws2812Row(binary(1, 24)).replace("1".repeat(16), "1".repeat(100));
  expect(decodeWs2812(traceFrom({ DIN: stretched }, 50e-9)).errors)
    .toMatchObject([{ kind: "timing" }]);
});

testWith(
  [samples, tool("sigrok-cli")],
  "a real ring's colours are those that sigrok reads",
  async () => {
    const path = join(SAMPLES, "captures", "ws2812b-ring-4mhz-snippet.sr");
    const { lines, items } = decodeWs2812(await readCapture(path));
    const args = ["-i", path, "-P", `rgb_led_ws281x:din=${lines.data}`, "-A", "rgb_led_ws281x=rgb"];
    const { stdout } = await new Deno.Command("sigrok-cli", { args }).output();
    const theirs = new TextDecoder().decode(stdout).match(/(?<=#)\w{6}/g);
    expect(items.map(({ value }) => value)).toEqual(theirs.map((text) => parseInt(text, 16)));
  },
);
