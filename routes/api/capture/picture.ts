import { MOST_COLUMNS } from "../../../components/capture/model.ts";
import { answerWith } from "../../../components/capture/question.ts";
import type { Context } from "../../../components/context.ts";

export const handler = {
  /** One screenful of the open capture. */
  GET(ctx: Context): Response {
    return answerWith(ctx, ["start", "end", "columns"], (capture, [start, end, columns]) => {
      const fits = start < end && end - start < Infinity && columns >= 1 && columns <= MOST_COLUMNS;
      return fits ? capture.picture({ start, end, columns }) : undefined;
    });
  },
};
