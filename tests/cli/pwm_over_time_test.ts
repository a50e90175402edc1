import { join } from "@std/path";
import { expect } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";

// A fade at 1 kHz from 10% up, a twentieth of a percent a period. Period 700 has a duty of 90%.
const FADE = "Time [us],=led\n0,0\n" + Array.from({ length: 1001 }, (_, n) => {
  const rise = 1000 * (n + 1);
  return `${rise},1\n${rise + (n === 700 ? 900 : 100 + n / 2)},0\n`;
}).join("");
const cwd = scratchFolder({ "fade.csv": FADE });
const pwm = (...args) => cli(["pwm", "fade.csv", ...args], { cwd });

Deno.test("one bad period in a thousand shows in the plot, with its time", async () => {
  const { stdout } = await pwm("--plot");
  expect(stdout).toContain("timed by column 1, in microseconds, by its heading");
  // 701 ms of 1,001.6 ms is in column 44 of 64, which is alone in the top row.
  expect(stdout).toMatch(/90\.00% ┤ {44}█\n/);
  expect(stdout).toContain("The oddest duty is 90.00% at 701 ms, between 44.95% and 45.05%.");
});

Deno.test("a stretch is exported with a row for each period, and never over the capture", async () => {
  const [{ stdout }, refused] = await Promise.all([
    pwm("--from", "700ms", "--to", "0.702s", "--csv", "rows.csv", "--json"),
    pwm("--csv", "./fade.csv"),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ start: 0.7, channels: [{ periods: 2 }] });
  expect(Deno.readTextFileSync(join(cwd, "rows.csv"))).toBe(
    "channel,start_s,period_s,high_s,frequency_hz,duty,pause,glitches\n" +
      "'=led,0.7,0.001,0.0004495,1000,0.4495,0,0\n'=led,0.701,0.001,0.0009,1000,0.9,0,0\n",
  );
  expect([refused.code, Deno.readTextFileSync(join(cwd, "fade.csv"))]).toEqual([2, FADE]);
});
