import { expect } from "gridbench";
import { emulateOnTerminal } from "../../hw/emulator/terminal_bridge.ts";
import { cli } from "../support/cli.ts";
import { testWith, unix } from "../support/tools.ts";

Deno.test("--jumper measures the board's own PWM with the meter, under its limits", async () => {
  const flags = ["--frequency", "20k", "--duty", "30%", "--duration", "20ms", "--max-duty", "25%"];
  const { code, stdout } = await cli(["pwm", "uno", "--jumper", ...flags, "--json"]);
  const { method, channels: [{ frequency, duty }] } = JSON.parse(stdout);
  expect([code, method, frequency, duty]).toEqual([1, "input capture", 20_000, 0.3]);
});

testWith(unix, "--listen meters a signal through a port, and drives nothing", async () => {
  await using uno = await emulateOnTerminal();
  const { probe } = uno, driven = [];
  // 25 kHz is 640 cycles.
  let high = false, due = 0;
  const alarm = probe.core.alarm(() => {
    probe.setInput(8, high = !high);
    alarm.at(due += high ? 97 : 543);
  });
  alarm.at(due = probe.core.now + 1000);
  for (const pin of [3, 5, 6, 9, 10, 11]) probe.watch(pin, () => driven.push(pin));
  const flags = ["--listen", "--pin", "8", "--duration", "50ms", "--json"];
  const { code, stdout, stderr } = await cli(["pwm", uno.path, ...flags]);
  expect([code, stderr, driven]).toEqual([0, "", []]);
  const { clock, resolution, channels: [{ frequency, duty, periods }] } = JSON.parse(stdout);
  expect([clock, resolution, frequency]).toEqual(["wall", 62.5e-9, 25_000]);
  expect(duty).toBeCloseTo(97 / 640, 12);
  expect(Math.abs(periods - 1249)).toBeLessThanOrEqual(1);
});
