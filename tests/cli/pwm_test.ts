import { join } from "@std/path";
import { analyseCapture, expect } from "gridbench";
import { checkFlags } from "../../cli/pwm/options.ts";
import { timingEntry } from "../../cli/pwm/outcome.ts";
import { emulateOnTerminal } from "../../hw/emulator/terminal_bridge.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import { cli, scratchFolder, startCli } from "../support/cli.ts";
import { testWith, unix } from "../support/tools.ts";

// 1 kHz at 25%, with one period of 1.01 ms, and still for the last 5 ms.
const CAPTURE = "Time [ms],out,dead\n" +
  ["0,0", "1,1", "1.25,0", "2,1", "2.25,0", "3.01,1", "3.26,0", "4.01,1", "9.01,1"]
    .map((row) => `${row},0\n`).join("");
const cwd = scratchFolder({ "mesure é.csv": CAPTURE });
const pwm = (...args) => cli(["pwm", ...args], { cwd });

Deno.test("a missed limit exits 1 with the whole document, and the edges are exported", async () => {
  const limits = ["--min-frequency", "0,99k", "--max-jitter", "5us"];
  const { code, stdout } = await pwm(
    "mesure é.csv",
    "--channel",
    "OUT",
    ...limits,
    "--json",
    "--vcd",
    "a.vcd",
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    clock: "capture",
    channels: [{ name: "out", periods: 3, period: { min: 1e-3, max: 1.01e-3 } }],
    limits: [{ name: "frequency", min: 990, passed: true }, { name: "jitter", passed: false }],
    passed: false,
  });
  const { channels } = await analyseCapture(join(cwd, "a.vcd"));
  expect(channels).toMatchObject([{ name: "gridbench.out", periods: 3 }]);
});

Deno.test("each limit can fail, and a dead line passes none on its timing", async () => {
  const { channels: [out, dead] } = await analyseCapture(join(cwd, "mesure é.csv"), {
    glitch: "0.3ms",
  });
  const outcome = (channel, limits) => benchmarkEntry(timingEntry(channel, limits)).outcome;
  for (
    const [limit, met, missed] of [
      ["minFrequency", 996, 997],
      ["maxFrequency", 997, 996],
      ["minDuty", 0.249, 0.25],
      ["maxDuty", 0.25, 0.249],
      ["maxJitter", 10e-6, 9e-6],
      ["maxGlitches", 3, 2],
      ["maxPause", 5e-3, 4.9e-3],
    ]
  ) {
    expect([limit, outcome(out, { [limit]: met }), outcome(out, { [limit]: missed })])
      .toEqual([limit, "passed", "failed"]);
  }
  expect(outcome(dead, {})).toBe("passed");
  for (
    const limits of [{ minFrequency: 1 }, { maxFrequency: 1e6 }, { maxJitter: 1 }, {
      maxPause: 1e-3,
    }]
  ) {
    expect(outcome(dead, limits)).toBe("failed");
  }
});

Deno.test("a flag that would have no effect is refused", () => {
  expect(() => checkFlags({ duty: 0.5 }, "file")).toThrow("use --min-duty and --max-duty");
  expect(() => checkFlags({ maxError: 0.1 }, "timing")).toThrow("goes with --mode linearity");
  expect(() => checkFlags({ channel: ["a"] }, "timing")).toThrow("goes with a capture file");
  expect(() => checkFlags({ minDuty: 0.5, maxDuty: 0.4 }, "file")).toThrow("above --max-duty");
});

Deno.test("a missing file exits 2, a missing port 3, and a capture is never written over", async () => {
  const results = await Promise.all([
    pwm("absent.sr"),
    pwm(join(cwd, "ttyAbsent")),
    pwm("mesure é.csv", "--vcd", "./mesure é.csv"),
  ]);
  expect(results.map(({ code }) => code)).toEqual([2, 3, 2]);
  expect(results[0].stderr).toBe("Cannot read absent.sr: no such file or folder\n");
  expect(Deno.readTextFileSync(join(cwd, "mesure é.csv"))).toBe(CAPTURE);
});

Deno.test("a benchmark on the emulator names its clock, and its limit sets the exit code", async () => {
  const { code, stdout } = await pwm("--mode", "linearity", "--steps", "2", "--max-error", "0.1%");
  expect(code).toBe(1);
  expect(stdout).toContain("uno, pin 9, emulated clock");
  expect(stdout).toMatch(/50\.00% +50\.20% +\+0\.20%/);
  expect(stdout).toContain("FAIL linearity on pin 9: largest error 0.196078%, over 0.1%");
});

testWith(unix, "Ctrl-C stops the pin and exits 130", async () => {
  await using emulation = await emulateOnTerminal();
  const pulsing = Promise.withResolvers();
  emulation.probe.watch(9, pulsing.resolve);
  const child = startCli(["pwm", emulation.path, "--duty", "100%", "--duration", "5min"]);
  await Promise.race([pulsing.promise, child.status]);
  child.kill("SIGINT");
  await child.stdin.close();
  expect((await child.output()).code).toBe(130);
  expect(emulation.probe.level(9)).toBe(false);
});
