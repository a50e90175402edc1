import type { JSX } from "preact";
import type { Connected } from "./browser/connection.ts";

function DeviceBadge({ live }: Connected): JSX.Element {
  const device = live.state.device.value;
  if (!device) return <span class="badge" id="device">No board</span>;
  const emulated = device.clock === "emulated";
  return (
    <span class={`badge ${emulated ? "info" : "warn"}`} id="device">
      <b>{emulated ? "Emulated" : "Real port"}</b>
      <span class="wide-only">
        {` ${device.name}${device.firmware ? ` · ${device.firmware}` : ""}`}
      </span>
    </span>
  );
}

/** Stays in view on every page, with the button that makes all outputs safe. */
export function TopBar({ live, page }: Connected & { page: "live" | "runs" }): JSX.Element {
  const status = live.status.value;
  return (
    <header class="top" data-connection={status}>
      <div class="bar">
        <span class="brand">
          <img src="/icon.svg" alt="" width="22" height="22" />
          <span class="wide-only">gridbench</span>
        </span>
        <nav aria-label="Pages">
          <a href="/" aria-current={page === "live" ? "page" : undefined}>Live</a>
          <a href="/runs" aria-current={page === "runs" ? "page" : undefined}>Runs</a>
        </nav>
        <DeviceBadge live={live} />
        <button
          type="button"
          class="all-off"
          disabled={status !== "connected"}
          onClick={() => live.send({ type: "allOff" })}
        >
          All off
        </button>
      </div>
      <div role="alert">
        {status === "lost" && (
          <p class="alarm">Connection lost. What you see is old; reconnecting…</p>
        )}
        {status === "connected" && live.state.stalled.value && (
          <p class="alarm">The script is busy, and has not yet taken your last command.</p>
        )}
      </div>
    </header>
  );
}
