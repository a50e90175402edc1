import { existsSync } from "node:fs";
import { join } from "@std/path";
import { expect } from "gridbench";
import { ROOT } from "../support/tools.ts";
import { Api, flags, missing, pinned } from "./surface.ts";

Deno.test("every released export is still there, with its members and arguments", () => {
  const api = new Api();
  expect(missing(pinned("api"), (path) => api.namesAt(path))).toEqual([]);
  const invented = { "": ["createGames"], "Game.player": ["fullness", "thirst"] };
  expect(missing(invented, (path) => api.namesAt(path)))
    .toEqual(["createGames", "Game.player thirst"]);
});

Deno.test("every released command is still there, with its flags and their choices", async () => {
  const today = await flags();
  expect(Object.keys(pinned("flags")).filter((command) => !(command in today))).toEqual([]);
  expect(missing(pinned("flags"), (command) => today[command])).toEqual([]);
});

Deno.test("the files that users name keep their paths", () => {
  const paths = [
    "main.ts",
    "mod.ts",
    "core/mod.ts",
    "hw/firmware/gridbench.hex",
    "hw/firmware/arduino/link_test/link_test.ino",
  ];
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
