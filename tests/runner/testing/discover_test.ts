import { join, normalize, relative } from "@std/path";
import { expect } from "gridbench";
import { exclusionsOf } from "../../../cli/test_process.ts";
import { filterFor, matcherFor } from "../../../runner/runs/name_filter.ts";
import { discover, shardOf } from "../../../runner/testing/discover.ts";
import { scratchFolder } from "../../support/cli.ts";
import { unix } from "../../support/tools.ts";

const folderWith = (...names: string[]) =>
  scratchFolder(Object.fromEntries(names.map((name) => [name, ""])));

Deno.test("tests and recordings are found once each, outside hidden folders and node_modules", () => {
  const wanted = ["__tests__/x.js", "a_test.ts", "b.test.js", "deep/é.recording.json", "test.ts"];
  const folder = folderWith(
    ...wanted,
    "latest.ts",
    ".gridbench/a.recording.json",
    "node_modules/p/a_test.ts",
  );
  // On Windows only an administrator may make a link.
  if (unix.met) Deno.symlinkSync(folder, join(folder, "circle"));
  const found = discover([folder, join(folder, "a_test.ts")]);
  expect(found.map((path) => relative(folder, path))).toEqual(wanted.map(normalize));
  expect(() => discover([join(folder, "absent")])).toThrow("no such file");
});

Deno.test("a project's exclude leaves out folders and globs", () => {
  const folder = folderWith("a_test.ts", "old/b_test.ts", "older/c_test.ts", "x/slow_test.ts");
  const config = { exclude: ["./old/"], test: { exclude: ["**/slow_*"] } };
  const found = discover([folder], exclusionsOf({ path: join(folder, "deno.json"), config }));
  expect(found.map((path) => relative(folder, path))).toEqual([
    "a_test.ts",
    join("older", "c_test.ts"),
  ]);
});

Deno.test("the shards hold every file exactly once", () => {
  const files = [..."abcde"];
  for (const count of [1, 2, 5, 7]) {
    const shards = Array.from({ length: count }, (_, i) => shardOf(files, { index: i + 1, count }));
    expect(shards.flat().sort()).toEqual(files);
  }
});

Deno.test("each name has a filter that picks it alone", () => {
  const names = ["eat", "eat (twice)", "/eat/", "a.c", "abc a.c", "bell\x07\n"];
  for (const name of names) {
    expect(names.filter(matcherFor(filterFor(name, names)))).toEqual([name]);
  }
});
