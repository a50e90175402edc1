// The part of Fresh 2's contract that the routes use, so that they import no framework.
import type { ComponentType } from "preact";
import type { GlyphSheet } from "../core/maps/glyph_sheet.ts";
import type { Hub } from "../runner/live/hub/hub.ts";
import type { TabMessage } from "../runner/live/state.ts";
import type { RunShelf } from "./run_shelf.ts";

/** Who may use the dashboard. */
export interface Access {
  /** The host names under which it may be asked for. */
  readonly hosts: readonly string[];
  /** Null on the loopback address, which needs none. */
  readonly token: string | null;
}

/** What a page is told of a glyph sheet. It fetches the pixels. */
export type Font = Omit<GlyphSheet, "pixels">;

/** What a host puts on `ctx.state`. */
export interface HostState {
  readonly access: Access;
  readonly hub: Hub;
  readonly runs: RunShelf;
  readonly font: GlyphSheet | null;
}

export interface State extends HostState {
  /** Set by the middleware: hands on a socket's valid messages, and closes it on any other. */
  listen(socket: WebSocket, onMessage: (message: TabMessage) => void): void;
}

export interface Context {
  readonly req: Request;
  readonly url: URL;
  readonly params: Record<string, string>;
  readonly state: State;
}

export interface PageProps<Data = unknown> {
  readonly data: Data;
  readonly url: URL;
  readonly state: State;
}

export interface AppProps extends PageProps {
  readonly Component: ComponentType;
}

/** What each host's `host.ts` exports by default. */
export type Host = (
  state: HostState,
) => Promise<(request: Request) => Response | Promise<Response>>;
