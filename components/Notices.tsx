import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Connected } from "./browser/connection.ts";

/** Warnings, and why a command was refused. */
export function Notices({ live }: Connected): JSX.Element {
  const notices = live.state.notices.value;
  const [dismissed, setDismissed] = useState(0);
  const newest = notices.at(-1)?.id ?? 0;
  // A new run numbers its notices afresh.
  useEffect(() => void (newest < dismissed && setDismissed(0)), [newest]);
  const shown = notices.filter(({ id }) => id > dismissed).slice(-3);
  return (
    <div class="notices" role="status">
      {shown.map(({ id, text }) => <p key={id}>{text}</p>)}
      {shown.length > 0 && (
        <button type="button" onClick={() => setDismissed(newest)}>Dismiss</button>
      )}
    </div>
  );
}
