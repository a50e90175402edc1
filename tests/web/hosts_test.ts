import { join } from "@std/path";
import { expect } from "gridbench";
import { ROOT } from "../support/tools.ts";

const read = (path: string) => Deno.readTextFileSync(join(ROOT, path));

Deno.test("the Fresh config pins what the main one pins, and only it names JSR", () => {
  const { fresh, ...shared } = JSON.parse(read("web/fresh/deno.json")).imports;
  expect(JSON.parse(read("deno.json")).imports).toMatchObject(shared);
  expect(fresh).toMatch(/^jsr:@fresh\/core@2/);
  expect(read("deno.json") + read("deno.lock")).not.toContain("jsr:");
});
