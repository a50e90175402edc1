import type { Context } from "../../components/context.ts";

export const handler = {
  /** The sheet as RGBA bytes, with its key colour already cleared. */
  GET({ state: { font } }: Context): Response {
    if (!font) return new Response("No glyph sheet was given with --font.\n", { status: 404 });
    return new Response(font.pixels.slice(), {
      headers: { "content-type": "application/octet-stream" },
    });
  },
};
