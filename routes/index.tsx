import type { JSX } from "preact";
import type { Context, PageProps } from "../components/context.ts";
import Live, { type LiveProps } from "../islands/Live.tsx";

export const handler = {
  GET({ state: { hub, font, capture } }: Context): { data: LiveProps } | Response {
    // Nothing runs beside an open capture.
    if (capture) return new Response(null, { status: 307, headers: { location: "/capture" } });
    if (!font) return { data: { initial: hub.state(), font } };
    const { pixels: _pixels, ...shape } = font;
    return { data: { initial: hub.state(), font: shape } };
  },
};

export default function LivePage({ data }: PageProps<LiveProps>): JSX.Element {
  return <Live {...data} />;
}
