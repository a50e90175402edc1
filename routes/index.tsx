import type { JSX } from "preact";
import Live, { type LiveProps } from "../islands/Live.tsx";
import type { Context, PageProps } from "../web/context.ts";

export const handler = {
  GET({ state: { hub, font } }: Context): { data: LiveProps } {
    if (!font) return { data: { initial: hub.state(), font } };
    const { pixels: _pixels, ...shape } = font;
    return { data: { initial: hub.state(), font: shape } };
  },
};

export default function LivePage({ data }: PageProps<LiveProps>): JSX.Element {
  return <Live {...data} />;
}
