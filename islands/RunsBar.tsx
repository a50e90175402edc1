import type { JSX } from "preact";
import type { LiveState } from "../runner/live/state.ts";
import { useConnection } from "../web/browser/connection.ts";
import { TopBar } from "../web/components/TopBar.tsx";

/** The pages of saved runs keep the live bar, since outputs may be on while one is read. */
export default function RunsBar({ initial }: { initial: LiveState }): JSX.Element {
  return <TopBar live={useConnection(initial)} page="runs" />;
}
