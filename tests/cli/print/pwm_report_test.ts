import { expect } from "gridbench";
import { unpainted } from "../../../base/text.ts";
import { formatChannels } from "../../../cli/print/pwm_report.ts";
import { analyseChannels } from "../../../hw/signals/waveform/analyse_trace.ts";

/** Each line is a name and its periods in µs; it is high for the first 250 of each. */
function printed(lines, end = 6e-3) {
  const channels = lines.map(([name, periods]) => {
    let now = 500;
    const edges = periods.flatMap((period) => [now, (now += period) - period + 250]);
    return { name, initial: false, edges: edges.map((micros) => micros / 1e6) };
  });
  const trace = { clock: "wall", resolution: 1e-6, start: 0, end, channels };
  return unpainted(formatChannels(analyseChannels(trace, {}), false));
}

Deno.test("a channel is drawn to scale, with a row for each length of period", () => {
  const text = printed([["out", [1000, 1000, 1002, 1000, 999, 1]]]);
  expect(text).toContain(
    "    ┌───┐           ┌───┐           ┌───┐           ┌───┐\n" +
      "  ──┘   └───────────┘   └───────────┘   └───────────┘   └─────────  4 ms\n",
  );
  expect([...text.matchAll(/^ +([\d.]+ .s) {2}(\d)/gm)].map(([, at, count]) => `${at}: ${count}`))
    .toEqual(["999 µs: 1", "1 ms: 3", "1.001 ms: 0", "1.002 ms: 1"]);
  expect(text).not.toContain("no edges");
});

Deno.test("a line that stops early says so", () => {
  expect(printed([["out", [1000, 1000, 1]]], 0.1)).toMatch(/no edges +in the last 97.25 ms/);
});

Deno.test("many channels get a row each, idle ones a line, and names stay text", () => {
  const text = printed([...[..."abcd"].map((name) => [name, [1000, 1]]), ["e\x1b[2J", []]]);
  expect(text).toMatch(/^d +1 kHz +25\.00% +1 /m);
  expect(text).toContain("stuck low: e\\u001b[2J");
});
