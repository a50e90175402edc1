import type { JSX } from "preact";
import type { CaptureOutline } from "../components/capture/model.ts";
import type { Context, PageProps } from "../components/context.ts";
import Capture from "../islands/Capture.tsx";

export const handler = {
  GET({ state: { capture } }: Context): { data: CaptureOutline } | Response {
    if (capture) return { data: capture.outline };
    const why = "Cannot show a capture: none is open\nAdd --dashboard to pwm or decode.\n";
    return new Response(why, { status: 404 });
  },
};

export default function CapturePage({ data }: PageProps<CaptureOutline>): JSX.Element {
  return <Capture outline={data} />;
}
