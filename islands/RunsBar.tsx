import type { JSX } from "preact";
import { TopBar } from "../components/TopBar.tsx";
import { useConnection } from "../components/browser/connection.ts";
import type { LiveState } from "../components/live/state.ts";

/** The pages of saved runs keep the live bar, since outputs may be on while one is read. */
export default function RunsBar({ initial }: { initial: LiveState }): JSX.Element {
  return <TopBar live={useConnection(initial)} page="runs" />;
}
