import { jsonSizeProblem } from "../text/json_size.ts";
import { refuse } from "./map_errors.ts";

/** Parses JSON that is within the limits on size. `limitHint` ends the error for JSON that is not. */
export function parseJson(text: string, limitHint = ""): unknown {
  if (text.trim() === "") throw refuse("it is empty");
  const problem = jsonSizeProblem(text);
  if (problem) throw refuse(problem + limitHint);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw refuse(
      `it is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}\n` +
        "JSON has no comments or trailing commas, and nothing around it.",
    );
  }
}
