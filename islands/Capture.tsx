import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Jumps, Overview, ZoomButtons } from "../components/capture/Controls.tsx";
import { followKeys } from "../components/capture/gestures.ts";
import { Lanes } from "../components/capture/Lanes.tsx";
import type { CaptureOutline } from "../components/capture/model.ts";
import { Viewer } from "../components/capture/viewer.ts";

/** How far an arrow key moves the view, as a share of its width. */
const KEY_STEP = 0.2;

function keysOf(viewer: Viewer): Record<string, () => void> {
  const { outline } = viewer;
  const zoom = (factor: number) => () => viewer.move(factor, viewer.cursor.value);
  const jump = (step: 1 | -1) => () => {
    if (outline.groups.length > 0) viewer.jump(viewer.visited.value?.group ?? 0, step);
  };
  return {
    "+": zoom(1 / 2),
    "=": zoom(1 / 2),
    "-": zoom(2),
    "0": () => viewer.centre(0, Infinity),
    "ArrowLeft": () => viewer.move(1, 0, KEY_STEP),
    "ArrowRight": () => viewer.move(1, KEY_STEP, 0),
    "Home": () => viewer.centre(outline.start),
    "End": () => viewer.centre(outline.end),
    "n": jump(1),
    "p": jump(-1),
  };
}

function Bar({ viewer }: { viewer: Viewer }): JSX.Element {
  const status = viewer.lost.value ? "lost" : viewer.overview.value ? "connected" : "connecting";
  return (
    <header class="top" data-connection={status}>
      <div class="bar">
        <span class="brand">
          <img src="/icon.svg" alt="" width="22" height="22" />
          <span class="wide-only">gridbench</span>
        </span>
        <h1>{viewer.outline.name}</h1>
      </div>
      <div role="alert">
        {status === "lost" && (
          <p class="alarm">The command has ended. Run it again, and reload this page.</p>
        )}
      </div>
    </header>
  );
}

/** The capture viewer. */
export default function Capture({ outline }: { outline: CaptureOutline }): JSX.Element {
  const [viewer] = useState(() => new Viewer(outline));
  useEffect(() => {
    document.title = `${outline.name} · gridbench`;
    const listening = new AbortController();
    followKeys(keysOf(viewer), listening.signal);
    listening.signal.addEventListener("abort", viewer.start());
    return () => listening.abort();
  }, []);
  return (
    <>
      <Bar viewer={viewer} />
      <main class="capture">
        <section class="panel scope">
          <header>
            <h2 class="unseen">Signals</h2>
            <Jumps viewer={viewer} />
            <ZoomButtons viewer={viewer} />
          </header>
          <Overview viewer={viewer} />
          <Lanes viewer={viewer} />
          <p class="help dim for-keys">
            Scroll or <kbd>+</kbd> <kbd>-</kbd> to zoom. Drag or <kbd>←</kbd> <kbd>→</kbd> to pan.
            {" "}
            <kbd>0</kbd> shows all. <kbd>n</kbd> and <kbd>p</kbd>{" "}
            jump to the next mark and the previous.
          </p>
          <p class="help dim for-touch">Pinch to zoom, drag to pan, and tap to read a value.</p>
        </section>
        <section class="panel facts">
          <header>
            <h2>How it was read</h2>
          </header>
          <ul>
            {outline.facts.map((fact) => <li key={fact}>{fact}</li>)}
            {outline.notes.map((note) => <li key={note} class="note">{note}</li>)}
          </ul>
        </section>
      </main>
    </>
  );
}
