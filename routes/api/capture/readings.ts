import { answerWith } from "../../../components/capture/question.ts";
import type { Context } from "../../../components/context.ts";

export const handler = {
  /** What each lane of the open capture has at one time. */
  GET(ctx: Context): Response {
    return answerWith(ctx, ["time"], (capture, [time]) => capture.readings(time));
  },
};
