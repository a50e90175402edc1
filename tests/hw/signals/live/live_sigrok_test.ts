// Only sigrok's demo driver is ever opened, so no test looks for a real device.
import { join } from "@std/path";
import { analyseCapture, analyseLive, expect } from "gridbench";
import { runProgram } from "../../../../bench/support/processes.ts";
import { sigrok } from "../../../support/board.ts";
import { cli, scratchFolder } from "../../../support/cli.ts";
import { testWith } from "../../../support/tools.ts";

testWith(sigrok, "a live recording gives the figures of the same one saved by sigrok", async () => {
  const file = join(scratchFolder(), "demo.vcd"),
    driver = "demo:logic_channels=16:analog_channels=0";
  const args = ["-d", driver, "-c", "samplerate=1M", "--samples", "50000"];
  await runProgram("sigrok-cli", [...args, "-O", "vcd", "-o", file]);
  const saved = (await analyseCapture(file, { channel: ["D2", "D9"] })).channels;
  const options = { channel: ["D2", "D9"], sampleRate: "1M", duration: "50ms" };
  const live = await analyseLive(`sigrok:${driver}`, options);
  expect(live).toMatchObject({ sampleRate: 1e6, duration: 0.05 });
  expect(live.channels[0].periods).toBeGreaterThan(1000);
  expect(live.channels).toEqual(saved.map((one, at) => ({ ...one, name: options.channel[at] })));
});

testWith(sigrok, "the command takes all logic channels, and judges their limits", async () => {
  const flags = ["--duration", "20ms", "--min-frequency", "1M", "--json"];
  const { code, stdout } = await cli(["pwm", "sigrok:demo:logic_channels=3", ...flags]);
  const { channels, notes } = JSON.parse(stdout);
  expect([code, channels.map(({ name }) => name)]).toEqual([1, ["D0", "D1", "D2"]]);
  expect(notes[0]).toContain("The driver chose to sample at 200 kHz");
});

testWith(sigrok, "a wrong channel is refused with the way out, and an abort ends it", async () => {
  await expect(analyseLive("sigrok:demo", { channel: "X9" })).rejects.toThrow(
    /X9.*\nIt has D0, D1/,
  );
  await expect(analyseLive("sigrok:demo", { channel: "A0" })).rejects.toThrow("no logic channel");
  const stop = new AbortController();
  const options = { duration: "1h", signal: stop.signal, onProgress: () => stop.abort() };
  await expect(analyseLive("sigrok:demo", options)).rejects.toThrow("aborted");
});

Deno.test("without sigrok-cli, the command says how to install it", async () => {
  const { code, stderr } = await cli(["pwm", "sigrok:demo"], { env: { PATH: scratchFolder() } });
  expect([code, stderr]).toEqual([
    3,
    expect.stringMatching(/sigrok-cli is not installed\nInstall/),
  ]);
});
