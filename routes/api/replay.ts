import type { Context } from "../../components/context.ts";

export const handler = {
  /** The frames of a recording whose rules are code, which the browser is never sent. */
  async GET({ state, url: { searchParams } }: Context): Promise<Response> {
    const [run, scenario] = [searchParams.get("run") ?? "", Number(searchParams.get("scenario"))];
    try {
      const frames = await state.runs.frames(run, scenario);
      if (frames === undefined) return new Response("The recording is not kept.", { status: 404 });
      return new Response(frames, { headers: { "content-type": "application/json" } });
    } catch (error) {
      return new Response((error as Error).message, { status: 422 });
    }
  },
};
