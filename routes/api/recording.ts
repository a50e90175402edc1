import type { Context } from "../../components/context.ts";

export const handler = {
  /** A recording is asked for by its run and its scenario's place, never by a file's name. */
  async GET({ state, url: { searchParams } }: Context): Promise<Response> {
    const text = await state.runs.recording(
      searchParams.get("run") ?? "",
      Number(searchParams.get("scenario")),
    );
    if (text === undefined) return new Response("The recording is not kept.", { status: 404 });
    return new Response(text, { headers: { "content-type": "application/json" } });
  },
};
