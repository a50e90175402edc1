import { join } from "@std/path";
import { expect } from "gridbench";
import { readConfig } from "../../cli/project.ts";
import { writeStarter } from "../../cli/starter.ts";
import { cli, scratchFolder } from "../support/cli.ts";

async function deno(cwd: string, ...args: string[]) {
  const command = new Deno.Command(Deno.execPath(), { args, cwd, env: { NO_COLOR: "1" } });
  const { code, stdout } = await command.output();
  return `${new TextDecoder().decode(stdout)}exit ${code}`;
}

Deno.test("the starter project passes at once, under plain deno with no permissions too", async () => {
  const cwd = scratchFolder();
  expect((await cli(["init"], { cwd })).code).toBe(0);
  expect(await deno(cwd, "test", "--no-check")).toMatch(/1 passed \| 0 failed[^]*exit 0$/);
  expect(await deno(cwd, "run", "-A", "lamp.ts")).toMatch(/^passed {2}the lamp[^]*exit 0$/);
});

Deno.test("init replaces no script, and keeps what a deno.jsonc says", async () => {
  const folder = scratchFolder({
    "lamp.ts": "mine",
    "deno.jsonc": `{ // A remark.
      "imports": { "mine": "./mine.ts", "gridbench": "./old/mod.ts" },
      "compilerOptions": { "types": ["./my.d.ts"] } }`,
  });
  expect((await writeStarter(folder)).map(([, fate]) => fate)).toEqual([
    "updated",
    "kept",
    "created",
  ]);
  expect(Deno.readTextFileSync(join(folder, "lamp.ts"))).toBe("mine");
  const text = Deno.readTextFileSync(join(folder, "deno.jsonc"));
  for (const kept of ["// A remark.", "./my.d.ts"]) expect(text).toContain(kept);
  expect(text).not.toContain("./old/");
  expect((await readConfig(join(folder, "deno.jsonc"))).imports)
    .toEqual({
      mine: "./mine.ts",
      gridbench: import.meta.resolve("gridbench"),
      "gridbench/core": import.meta.resolve("gridbench/core"),
    });
  expect((await writeStarter(folder)).map(([, fate]) => fate)).toEqual(["kept", "kept", "kept"]);
});

Deno.test("a damaged deno.json is refused, and nothing is written", async () => {
  const folder = scratchFolder({ "deno.json": '{\n"imports": oops }' });
  await expect(writeStarter(folder)).rejects.toThrow("line 2");
  expect([...Deno.readDirSync(folder)]).toHaveLength(1);
});

Deno.test("the firmware starter says when CI could not install gridbench", async () => {
  const adviceFor = async (gridbench) => {
    const cwd = scratchFolder({ "package.json": JSON.stringify({ dependencies: { gridbench } }) });
    return (await cli(["init", "--firmware"], { cwd })).stdout;
  };
  expect(await adviceFor("file:../g.tgz")).toContain("CI cannot install gridbench from ../g.tgz");
  expect(await adviceFor("file:vendor/g.tgz")).not.toContain("CI cannot");
});
