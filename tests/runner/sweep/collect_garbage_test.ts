import { setImmediate as nextTask } from "node:timers/promises";
import { expect } from "gridbench";
import { collectGarbage } from "../../../runner/sweep/collect_garbage.ts";

Deno.test("a collection frees what nothing holds, in a process started without a flag", async () => {
  const garbage = new WeakRef({});
  // A new WeakRef keeps its target until the task ends.
  await nextTask();
  collectGarbage();
  expect(garbage.deref()).toBeUndefined();
});
