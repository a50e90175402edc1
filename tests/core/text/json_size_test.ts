import { expect, parseGameJson, parseRecording } from "gridbench";
import { parseJson } from "../../../core/maps/parse_json.ts";
import { jsonSizeProblem } from "../../../core/text/json_size.ts";

const problem = (text) => jsonSizeProblem(text + " ".repeat(1e6));

Deno.test("lists, objects, values, keys and nesting are counted up to their limits", () => {
  expect(problem("[]{}".repeat(650_000))).toBeUndefined();
  expect(problem(`${"[]{}".repeat(650_000)}[`)).toContain("1,300,000 lists and objects");
  expect(problem(",".repeat(5e6 + 1))).toContain("5,000,000 values");
  expect(problem("[".repeat(200))).toBeUndefined();
  expect(problem("[".repeat(201))).toContain("200 levels of nesting");
  expect(problem('"a":'.repeat(220_000))).toBeUndefined();
  const keys = Array.from({ length: 220_000 }, (_, key) => `"${key}":`).join("");
  expect(problem(keys)).toContain("200,000 different keys");
});

Deno.test("brackets in a string, such as a map's row, do not count", () => {
  const row = "[{".repeat(300);
  expect(problem(JSON.stringify([`"${row}`, "\\", row]))).toBeUndefined();
});

Deno.test("every JSON input is counted before it is parsed", async () => {
  const text = "[".repeat(1e6);
  expect(() => parseRecording(text)).toThrow("levels of nesting");
  expect(() => parseJson(text)).toThrow("levels of nesting");
  await expect(parseGameJson(text)).rejects.toThrow("levels of nesting");
});
