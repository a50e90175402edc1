// Files that other people's tools wrote, against an independent reader's figures.
import { join } from "@std/path";
import { analyseCapture, expect } from "gridbench";
import { SAMPLES, samples, testWith } from "../../../support/tools.ts";

const FOLDER = join(SAMPLES, "captures");

function expectFigures(actual, expected, place) {
  for (const [key, value] of Object.entries(expected)) {
    if (typeof value === "object") expectFigures(actual[key], value, `${place} ${key}`);
    else if (!(Math.abs(actual[key] / value - 1) < 1e-9)) {
      throw new Error(`${place} ${key} is ${actual[key]}, not ${value}`);
    }
  }
}

testWith(samples, "every public capture gives its expected figures", async ({ step }) => {
  const entries = JSON.parse(await Deno.readTextFile(join(FOLDER, "expected.json")));
  expect(entries.length).toBeGreaterThan(0);
  for (const { file, channels } of entries) {
    await step(file, async () => {
      const path = join(FOLDER, file);
      const inSamples = Object.values(channels).some((channel) => channel.meanPeriodInSamples);
      if (inSamples) await expect(analyseCapture(path)).rejects.toThrow("--sample-rate");
      const analysis = await analyseCapture(path, inSamples ? { sampleRate: 1 } : {});
      for (const [name, expected] of Object.entries(channels)) {
        const actual = analysis.channels.find((channel) => channel.name === name);
        expectFigures({ ...actual, meanPeriodInSamples: actual.period.mean }, expected, name);
      }
    });
  }
});

testWith(samples, "a fading LED's frequency is its carrier, and it has no glitch", async () => {
  const path = join(FOLDER, "pwm-led-strip-fade.sr");
  const { channels: [red] } = await analyseCapture(path, { channel: "red" });
  expect(Math.round(red.frequency)).toBe(146);
  expect(Math.round(1 / red.period.mean)).toBe(41);
  expect(red.pauses.longest).toBe(2.14558025);
  expect(red.glitches.count).toBe(0);
});
