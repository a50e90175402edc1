// A regression script is worth keeping only if a regression fails it.
import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { joinedConfigFlags, writeJoinedConfig } from "../cli/project.ts";
import { cli, scratchFolder } from "./support/cli.ts";
import { ROOT } from "./support/tools.ts";

/** The measurements that a script misses when one source file is swapped for an altered copy. */
async function missedAfter(file: string, from: string, to: string, script: string) {
  const original = toFileUrl(join(ROOT, file));
  const source = Deno.readTextFileSync(original);
  expect(source).toContain(from);
  const cwd = scratchFolder({
    "altered.ts": source.replace(from, to)
      .replace(/(?<=from ")\.[^"]+/g, (path) => new URL(path, original).href),
  });
  const config = { imports: { [original.href]: "./altered.ts" } };
  await writeJoinedConfig({ path: join(cwd, "project.json"), config, packages: {} }, cwd);
  const command = [join(ROOT, "main.ts"), "run", join(ROOT, "scripts", script), "--json"];
  const { code, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...joinedConfigFlags(cwd), ...command],
    cwd,
  }).output();
  expect(code).toBe(1);
  return JSON.parse(new TextDecoder().decode(stdout)).scenarios
    .flatMap(({ measurements }) => measurements).filter(({ passed }) => !passed);
}

Deno.test("an apple worth 49 fails the starvation script", async () => {
  const things = "core/rules/cave/things.ts";
  expect(await missedAfter(things, "nutrition: 50", "nutrition: 49", "starvation_test.ts"))
    .toMatchObject([{ name: "life", value: 549 }]);
});

Deno.test("timer 1 with a prescaler of 8 fails the hunger lamp", async () => {
  // In the ATmega328P's TCCR1B, clock select 3 divides by 64, and 2 by 8.
  const [{ name, value }] = await missedAfter(
    "hw/channels/pwm_pin.ts",
    "{ 1: 3,",
    "{ 1: 2,",
    "hunger_lamp_test.ts",
  );
  expect(name).toBe("lamp frequency");
  expect(value).toBeCloseTo(16e6 / 8 / 510, 1);
});

Deno.test("the balance sweep's hero starves on apples worth 0, and never on those worth 50", async () => {
  const script = join(ROOT, "scripts/balance_sweep.ts");
  const options = ["--seeds=1..2", "--set=apple=0,50", "--jobs=1", "--json"];
  const { code, stdout } = await cli(["sweep", script, ...options]);
  expect([code, JSON.parse(stdout).variants.map(({ passRate }) => passRate)]).toEqual([1, [0, 1]]);
});
