import type { JSX } from "preact";
import type { Connected } from "./browser/connection.ts";

const SPEEDS = [1, 2, 5, 10, 30, 100];

/** Pause, step and speed. */
export function Pace({ live }: Connected): JSX.Element {
  const { paused, speed, phase } = live.state.run.value;
  const idle = phase !== "running" || live.status.value !== "connected";
  return (
    <>
      <button
        type="button"
        class={paused ? "lit" : ""}
        disabled={idle}
        onClick={() => live.send({ type: paused ? "resume" : "pause" })}
      >
        {paused ? "Resume" : "Pause"}
      </button>
      <button type="button" disabled={idle || !paused} onClick={() => live.send({ type: "step" })}>
        Step
      </button>
      <select
        aria-label="Speed"
        disabled={idle}
        onChange={({ currentTarget: { value } }) =>
          live.send({ type: "speed", turnsPerSecond: Number(value) || null })}
      >
        <option value="" selected={speed === null}>Full speed</option>
        {SPEEDS.map((one) => (
          <option key={one} value={one} selected={speed === one}>{`${one} turns/s`}</option>
        ))}
      </select>
    </>
  );
}

/** The timeline, with pause, step and speed where a script makes the moves. */
export function Transport({ live }: Connected): JSX.Element {
  const { first, last } = live.state.timeline.value;
  const turn = live.state.game.value?.turn;
  const { at } = live.lookout.value;
  const place = turn === undefined ? `moment ${at ?? last}` : `turn ${turn}`;
  return (
    <div class="transport">
      {live.state.run.value.scripted && <Pace live={live} />}
      <div class="scrubber">
        <input
          type="range"
          aria-label="Timeline"
          aria-valuetext={place}
          min={first}
          max={last}
          value={at ?? last}
          onInput={({ currentTarget: { valueAsNumber } }) =>
            live.look({ at: valueAsNumber >= last ? null : valueAsNumber })}
        />
        <span class="figure" id="place">{place}</span>
        <button
          type="button"
          aria-pressed={at === null}
          onClick={() => live.look({ at: null })}
        >
          Now
        </button>
      </div>
    </div>
  );
}
