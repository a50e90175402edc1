import { answerWith } from "../../../components/capture/question.ts";
import type { Context } from "../../../components/context.ts";

export const handler = {
  /** A glitch, pause or error of the open capture, to jump to. */
  GET(ctx: Context): Response {
    return answerWith(
      ctx,
      ["group", "time", "step"],
      (capture, [group, time, step]) =>
        Number.isSafeInteger(step) ? capture.mark(group, time, step) : undefined,
    );
  },
};
