import { existsSync } from "node:fs";
import { dirname, join } from "@std/path";
import { expect } from "gridbench";
import { loadProgram } from "../cli/program.ts";
import { cli, scratchFolder } from "./support/cli.ts";
import { ROOT } from "./support/tools.ts";

const read = (path: string) => ({ path, text: Deno.readTextFileSync(join(ROOT, path)) });
const pagesIn = (folder: string) =>
  [...Deno.readDirSync(join(ROOT, folder))].filter(({ name }) => name.endsWith(".md"))
    .map(({ name }) => read(`${folder}/${name}`));

const pages = [read("README.md"), ...pagesIn("docs")];
/** Their code and commands run in `deno task test:guides`. */
const guides = pagesIn("docs/guides");

/** A block marked `ts ignore` needs a device, a file or a person, and is only type-checked. */
const examples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```ts( ignore)?\n([^]*?)^```/gm)].map(({ 1: ignored, 2: source, index }) => ({
    file: `${path.replace(/\W/g, "_")}_line_${text.slice(0, index).split("\n").length}.ts`,
    source,
    runs: !ignored,
  }))
);
const cwd = scratchFolder(Object.fromEntries(examples.map(({ file, source }) => [file, source])));

Deno.test("the manual's examples pass", async () => {
  const files = examples.filter(({ runs }) => runs).map(({ file }) => file);
  expect(files.length).toBeGreaterThan(10);
  const { code, stdout, stderr } = await cli(["run", ...files], { cwd });
  expect(code, stdout + stderr).toBe(0);
});

Deno.test("the manual's examples type-check", async () => {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["check", "--config", join(ROOT, "deno.json"), ...examples.map(({ file }) => file)],
    cwd,
  }).output();
  expect(success, new TextDecoder().decode(stderr)).toBe(true);
});

Deno.test("every link in the manual leads to a file, and to a heading in it", () => {
  const headingsOf = (path: string) =>
    [...Deno.readTextFileSync(path).matchAll(/^#+ (.*)/gm)]
      .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
  const broken = [...pages, ...guides].flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, heading]) => {
      const target = file ? join(ROOT, dirname(path), file) : join(ROOT, path);
      return !existsSync(target) || heading && !headingsOf(target).includes(heading);
    }).map(([link]) => `${path}: ${link}`)
  );
  expect(broken).toEqual([]);
});

Deno.test("every command has an example in its help, and the manual names each flag", async () => {
  const manual = pages.map(({ text }) => text).join("\n");
  const { commands } = await loadProgram();
  expect(commands).toHaveLength([...Deno.readDirSync(join(ROOT, "cli/commands"))].length);
  for (const command of commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => help += text }).outputHelp();
    expect(help).toContain(`Examples:\n  gridbench ${command.name()}`);
    expect(help).not.toMatch(/\((default|choices):/);
  }
  const flags = commands.flatMap(({ options }) => options.filter(({ hidden }) => !hidden));
  expect(flags.map(({ long }) => long!).filter((flag) => !manual.includes(flag))).toEqual([]);
});
