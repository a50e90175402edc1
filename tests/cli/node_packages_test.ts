import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { findProject, joinedImportMap } from "../../cli/project.ts";
import { cli, scratchFolder } from "../support/cli.ts";

const json = JSON.stringify;

Deno.test("a package is taken at the version installed, and ours stay ours", async () => {
  const folder = scratchFolder({
    "package.json": json({
      dependencies: { "rot-js": "^2.0.0", "old": "npm:preact@^8", "gridbench": "0.1.0" },
      devDependencies: { "preact": "^9.1.0", "valibot": "1.0.0" },
    }),
    "deno.json": json({ imports: { valibot: "./mine.ts" } }),
    "node_modules/rot-js/package.json": json({ name: "rot-js", version: "2.0.3" }),
    "node_modules/old/package.json": json({ name: "preact", version: "8.5.3" }),
  });
  const { imports, scopes } = await joinedImportMap(await findProject(join(folder, "a/b.ts")));
  expect(imports).toMatchObject({
    "rot-js": "npm:rot-js@2.0.3",
    "rot-js/": "npm:/rot-js@2.0.3/",
    "old": "npm:preact@8.5.3",
    "preact": "npm:preact@^9.1.0",
    "valibot": toFileUrl(join(folder, "mine.ts")).href,
    "gridbench": import.meta.resolve("gridbench"),
  });
  expect(Object.values(scopes)[0].preact).toMatch(/^npm:preact@10\./);
});

Deno.test("a module gets a package that is on no registry, and unused ones are not fetched", async () => {
  const cwd = scratchFolder({
    "package.json": json({ dependencies: { names: "file:names.tgz", acorn: "0.0.0-none" } }),
    "node_modules/names/package.json": json({
      type: "module",
      exports: { ".": { types: "./a.d.ts", import: "./a.js" } },
    }),
    "node_modules/names/a.js": 'export const name = "from a package";',
    "rules.ts": `import { extendRules } from "gridbench/core";
      import { name } from "names";
      export default extendRules("cave", { name });`,
  });
  const { stdout } = await cli(["repl", "--rules", "rules.ts"], {
    cwd,
    input: "game.rules.name\n",
  });
  expect(stdout).toContain("from a package");
});
