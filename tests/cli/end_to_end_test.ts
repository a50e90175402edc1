import { join } from "@std/path";
import { expect } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";
import { standardFirmata, standardFirmataHex } from "../support/standard_firmata.ts";
import { ROOT, testWith } from "../support/tools.ts";

Deno.test("a script runs from any folder with no configuration", async () => {
  const example = await Deno.readTextFile(join(ROOT, "scripts/hunger_lamp_test.ts"));
  const cwd = scratchFolder({ "mes scénarios/lamp.ts": example });
  const { code, stdout } = await cli(["run", "mes scénarios/lamp.ts", "--json"], { cwd });
  const [{ outcome, measurements: [duty, frequency] }] = JSON.parse(stdout).scenarios;
  expect([code, outcome]).toEqual([0, "passed"]);
  expect(duty.value).toBeCloseTo(64 / 255, 4);
  expect(frequency.value).toBeCloseTo(16e6 / 64 / 510, 2);
});

testWith(standardFirmata, "StandardFirmata's PWM has the timers' frequencies", async () => {
  const device = `uno:${await standardFirmataHex()}`;
  for (const [pin, hertz] of [[9, 16e6 / 64 / 510], [6, 16e6 / 64 / 256]]) {
    const { stdout } = await cli(["pwm", device, "--pin", `${pin}`, "--json"]);
    expect(JSON.parse(stdout).channels[0].frequency).toBeCloseTo(hertz, 2);
  }
});

Deno.test("a missed limit exits 1, and still shows every figure", async () => {
  const cwd = scratchFolder({
    "miss.ts": `import { scenario } from "gridbench";
      scenario("two figures", (bench) => {
        bench.measure("low", 1, { min: 2 });
        bench.measure("fine", 3, { min: 2 });
      });`,
  });
  const { code, stdout } = await cli(["run", "miss.ts", "--json"], { cwd });
  const [{ outcome, measurements }] = JSON.parse(stdout).scenarios;
  expect([code, outcome]).toEqual([1, "failed"]);
  expect(measurements).toMatchObject([{ passed: false }, { passed: true }]);
});

Deno.test("a missing file exits 2 and a missing device 3, each by name", async () => {
  const file = await cli(["run", "absent.ts"]);
  expect(file.code).toBe(2);
  expect(file.stderr).toContain("absent.ts");
  const path = join(scratchFolder(), "ttyAbsent");
  const device = await cli(["serial", path]);
  expect(device.code).toBe(3);
  expect(device.stderr).toContain(path);
});

Deno.test("the demo's hero fights and eats, and every figure passes", async () => {
  const cwd = scratchFolder();
  const { code, stdout } = await cli(["demo", "--port", "0"], { cwd });
  expect(code).toBe(0);
  expect(stdout).toContain("@");
  expect(stdout).toMatch(/[1-9]\d* blows, [1-9]\d* bites eaten/);
  expect(stdout.match(/emulated +pass$/gm)).toHaveLength(6);
  expect([...Deno.readDirSync(cwd)]).toEqual([]);
});
