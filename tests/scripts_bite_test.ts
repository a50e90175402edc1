// A regression script is worth keeping only if a regression fails it.
import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { joinedConfigFlags, writeJoinedConfig } from "../cli/project.ts";
import { cli, scratchFolder } from "./support/cli.ts";
import { ROOT, testWith, tool } from "./support/tools.ts";

function altered(file: string, from: string, to: string): string {
  const source = Deno.readTextFileSync(join(ROOT, file));
  expect(source).toContain(from);
  return source.replace(from, to);
}

const missed = (stdout: string) =>
  JSON.parse(stdout).scenarios.flatMap(({ measurements }) => measurements)
    .filter(({ passed }) => !passed);

Deno.test("an apple worth 49 fails the starvation script", async () => {
  const things = "core/rules/cave/things.ts", original = toFileUrl(join(ROOT, things));
  const cwd = scratchFolder({
    "things.ts": altered(things, "nutrition: 50", "nutrition: 49")
      .replace(/(?<=from ")\.[^"]+/g, (path) => new URL(path, original).href),
  });
  await writeJoinedConfig({
    path: join(cwd, "project.json"),
    config: { imports: { [original.href]: "./things.ts" } },
  }, cwd);
  const script = join(ROOT, "scripts/starvation_test.ts");
  const { code, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...joinedConfigFlags(cwd), join(ROOT, "main.ts"), "run", script, "--json"],
    cwd,
  }).output();
  expect(code).toBe(1);
  expect(missed(new TextDecoder().decode(stdout))).toMatchObject([{ name: "life", value: 549 }]);
});

testWith(tool("avr-gcc", "gcc-avr"), "a prescaler of 8 for 64 fails the hunger lamp", async () => {
  const firmware = join(ROOT, "hw/firmware");
  const sources = [...Deno.readDirSync(firmware)].filter(({ isFile }) => isFile)
    .map(({ name }) => [name, Deno.readFileSync(join(firmware, name))]);
  const cwd = scratchFolder({
    ...Object.fromEntries(sources),
    "pwm.c": altered("hw/firmware/pwm.c", "? _BV(CS11) | _BV(CS10)", "? _BV(CS11)"),
  });
  expect((await new Deno.Command("make", { args: ["-s"], cwd }).output()).code).toBe(0);
  const script = join(ROOT, "scripts/hunger_lamp_test.ts");
  const { code, stdout } = await cli(["run", script, "--device", "uno:gridbench.hex", "--json"], {
    cwd,
  });
  expect(code).toBe(1);
  const [{ name, value }] = missed(stdout);
  expect(name).toBe("lamp frequency");
  expect(value).toBeCloseTo(16e6 / 8 / 510, 1);
});
