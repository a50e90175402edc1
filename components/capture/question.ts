// Reads what a viewer's page asks. It can send numbers only.
import type { Context } from "../context.ts";
import type { CaptureSource } from "./model.ts";

const NOT_KEPT = { "cache-control": "no-store" };

/** Answers as JSON. `answer` gets the named numbers, and gives nothing where they make no sense. */
export function answerWith(
  { state: { capture }, url: { searchParams } }: Context,
  names: readonly string[],
  answer: (capture: CaptureSource, numbers: number[]) => unknown,
): Response {
  if (!capture || searchParams.get("id") !== capture.outline.id) {
    return new Response("Cannot answer: that capture is not open\n", { status: 404 });
  }
  const numbers = names.map((name) => Number(searchParams.get(name) || NaN));
  const result = numbers.every(Number.isFinite) ? answer(capture, numbers) : undefined;
  if (result !== undefined) return Response.json(result, { headers: NOT_KEPT });
  return new Response(`Cannot answer: check ${names.join(", ")}\n`, { status: 400 });
}
