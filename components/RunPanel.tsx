import type { JSX } from "preact";
import { Pace, Transport } from "./Transport.tsx";
import type { Connected } from "./browser/connection.ts";
import { Mishaps } from "./firmware/Mishaps.tsx";

/** The run's name and how it stands. */
export function RunTitle({ live }: Connected): JSX.Element {
  const { name, phase, paused } = live.state.run.value;
  const game = live.state.game.value;
  const word = phase === "running" && paused ? "paused" : phase;
  const tone = { passed: "good", failed: "bad", error: "bad", paused: "warn" }[word as string];
  return (
    <div class="run-title">
      <h1>{name || "gridbench"}</h1>
      <span class={`badge ${tone ?? ""}`} id="phase">{word}</span>
      {game?.over && <span class="badge bad">game over</span>}
      {game && <span class="dim wide-only">{`${game.rules}, seed ${game.seed}`}</span>}
    </div>
  );
}

/** Heads the page of a run that has no grid. */
export function RunPanel({ live }: Connected): JSX.Element {
  const { tasks, scripted } = live.state.run.value, { first, last } = live.state.timeline.value;
  const hasPast = last > first;
  return (
    <section class="panel run" aria-label="Run">
      <header>
        <RunTitle live={live} />
        {scripted && !hasPast && <Pace live={live} />}
        {tasks.includes("firmware") && (
          <button
            type="button"
            onClick={() => live.send({ type: "start", task: "firmware" })}
          >
            Reload and restart
          </button>
        )}
      </header>
      {hasPast && <Transport live={live} />}
      <Mishaps live={live} />
    </section>
  );
}
