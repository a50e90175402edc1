// A small file in the form of each instrument, made from a known signal.
import { join } from "@std/path";
import { analyseCapture, expect } from "gridbench";
import { ROOT, testWith, tool } from "../../../support/tools.ts";

const FOLDER = join(ROOT, "tests/fixtures/captures");
const CASES = JSON.parse(Deno.readTextFileSync(join(FOLDER, "expected.json")));

for (const [file, { args, channel, frequency, duty, tolerance = 1e-9 }] of Object.entries(CASES)) {
  const needs = file.endsWith(".fst") ? tool("fst2vcd", "gtkwave") : [];
  testWith(needs, `${file} has its signal, by its name and among all its channels`, async () => {
    const path = join(FOLDER, file), sampleRate = args[1];
    const all = await analyseCapture(path, { sampleRate });
    const { channels: [named] } = await analyseCapture(path, {
      sampleRate,
      channel: channel ?? [],
    });
    expect(all.channels.find(({ name }) => name === (channel ?? name))).toEqual(named);
    expect(Math.abs(named.frequency / frequency - 1)).toBeLessThan(tolerance);
    expect(Math.abs(named.duty / duty - 1)).toBeLessThan(tolerance);
  });
}
