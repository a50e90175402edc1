import type { Context } from "../../components/context.ts";

export const handler = {
  GET({ state, url }: Context): Response {
    return Response.json(state.hub.state({ whole: url.searchParams.has("whole"), at: null }), {
      headers: { "cache-control": "no-store" },
    });
  },
};
