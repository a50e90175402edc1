import type { Context } from "../../components/context.ts";

export const handler = {
  /** The recording of the game that the live page shows, as a file to download. */
  async GET({ state: { hub } }: Context): Promise<Response> {
    const text = await hub.recording();
    if (text === undefined) {
      const why = "there is no game, or the script is too busy to answer";
      return new Response(`Cannot give a recording: ${why}\n`, { status: 404 });
    }
    return new Response(text, {
      headers: {
        "content-type": "application/json",
        "content-disposition": 'attachment; filename="game.recording.json"',
        "cache-control": "no-store",
      },
    });
  },
};
