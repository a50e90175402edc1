import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { scratchFolder } from "../support/cli.ts";
import { ROOT } from "../support/tools.ts";

Deno.test("a stack leaves out our own lines where our folder has a space or an accent", async () => {
  const folder = scratchFolder({
    "mes données/runner/faults.ts": Deno.readTextFileSync(join(ROOT, "runner/faults.ts")),
    "mes données/hw/fail.js": "export const failure = () => new Error();",
  });
  const load = (file) => import(toFileUrl(join(folder, "mes données", file)).href);
  const { scriptFrames } = await load("runner/faults.ts"), { failure } = await load("hw/fail.js");
  expect(scriptFrames(failure())).toEqual([expect.stringContaining("faults_test.ts")]);
});
