import { InputError } from "../../base/errors.ts";
import host from "../builtin/host.ts";
import { accessFor, type Address, listen } from "../listen.ts";
import { Hub } from "../live/hub/hub.ts";
import { Mailbox } from "../live/mailbox.ts";
import { RunShelf } from "../run_shelf.ts";
import { OpenCapture, type ShownCapture } from "./open_capture.ts";

/**
 * Serves the dashboard with a capture open until the process ends, and returns the viewer's link.
 * No script runs beside it, so it needs no thread of its own, and the edges are never copied.
 */
export async function serveCapture(shown: ShownCapture, address: Address): Promise<string> {
  const access = accessFor(address);
  const handler = await host({
    access,
    hub: new Hub(new Mailbox(), () => {}),
    runs: new RunShelf(Deno.cwd()),
    font: null,
    capture: new OpenCapture(shown),
  });
  try {
    return Object.assign(new URL(listen(address, access, handler)), { pathname: "/capture" }).href;
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}
