// The part of Fresh 2's contract that the routes use, so that they import no framework.
import type { ComponentType } from "preact";
import type { GlyphSheet } from "../core/maps/glyph_sheet.ts";
import type { Comparison } from "../runner/reports/compare.ts";
import type { Report } from "../runner/reports/report.ts";
import type { CaptureSource } from "./capture/model.ts";
import type { LiveState, Lookout, TabMessage } from "./live/state.ts";

/** Who may use the dashboard. */
export interface Access {
  /** The host names under which it may be asked for. */
  readonly hosts: readonly string[];
  /** Null on the loopback address, which needs none. */
  readonly token: string | null;
}

/** What a page is told of a glyph sheet. It fetches the pixels. */
export type Font = Omit<GlyphSheet, "pixels">;

/** What the hub needs of a tab's WebSocket. */
export interface Socket {
  readonly bufferedAmount: number;
  send(text: string): void;
}

/** The hub, as the routes use it. */
export interface LiveSource {
  /** Whether it takes no more tabs. */
  readonly full: boolean;
  state(lookout?: Lookout): LiveState;
  /** The live game's recording as text. Nothing without a game, or from a script that is stuck. */
  recording(): Promise<string | undefined>;
  join(socket: Socket): { receive(message: TabMessage): void; leave(): void };
}

/** A project's reports. A page reaches files through this alone, by a report's id. */
export interface SavedRuns {
  /** Newest first, with the reason for each that cannot be read. */
  list(): Promise<{ reports: Report[]; unreadable: string[] }>;
  get(id: string): Promise<Report | undefined>;
  compare(before: Report, after: Report, mixClocks: boolean): Comparison;
  recording(id: string, scenario: number): Promise<string | undefined>;
  /** The recording, played with the project's rule modules, as JSON. It throws where that fails. */
  frames(id: string, scenario: number): Promise<string | undefined>;
}

/** What a host puts on `ctx.state`. */
export interface HostState {
  readonly access: Access;
  readonly hub: LiveSource;
  readonly runs: SavedRuns;
  readonly font: GlyphSheet | null;
  /** Only under `pwm` and `decode`. */
  readonly capture?: CaptureSource;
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
