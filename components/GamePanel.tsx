import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { GridView } from "./GridView.tsx";
import { Inspector } from "./Inspector.tsx";
import { PlayerDesk } from "./PlayerDesk.tsx";
import { StatusMeters } from "./StatusMeters.tsx";
import { Transport } from "./Transport.tsx";
import type { Connected, Connection } from "./browser/connection.ts";
import { listenToGamepads, listenToKeys, type PlayerAction } from "./browser/controls.ts";
import { cueBetween, playCue } from "./browser/sounds.ts";
import type { Font } from "./context.ts";

/** Returns whether the action was sent. Eating nothing in particular eats the first food carried. */
function play(live: Connection, action: PlayerAction): boolean {
  const game = live.state.game.value;
  if (!live.inControl || !game?.actions.includes(action.type)) return false;
  const food = action.type === "eat" ? game.inventory?.find(({ edible }) => edible) : undefined;
  if (action.type === "eat" && !food) return false;
  live.send({ type: "act", action: { item: food?.name, ...action } });
  return true;
}

function SoundSwitch({ live }: Connected): JSX.Element {
  const [audio, setAudio] = useState<AudioContext>();
  const game = live.state.game.value, heard = useRef(game);
  useEffect(() => {
    const cue = heard.current && game && cueBetween(heard.current, game);
    heard.current = game;
    if (audio && cue) playCue(audio, cue);
  }, [game]);
  const toggle = () => {
    audio?.close();
    setAudio(audio ? undefined : new AudioContext());
  };
  return <button type="button" aria-pressed={!!audio} onClick={toggle}>Sound</button>;
}

function RunTitle({ live }: Connected): JSX.Element {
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

export function GamePanel({ live, font }: Connected & { font: Font | null }): JSX.Element {
  const game = live.state.game.value, grid = live.state.grid.value;
  const { whole, at } = live.lookout.value;
  const [selected, setSelected] = useState<{ x: number; y: number }>();
  const act = (action: PlayerAction) => play(live, action);
  useEffect(() => {
    const listening = new AbortController();
    listenToKeys(act, listening.signal);
    listenToGamepads(act, listening.signal);
    return () => listening.abort();
  }, []);

  // Entities are not kept on the timeline, so a cell can be inspected in the present alone.
  const inspection = at === null
    ? live.state.inspections.value.find(({ x, y }) => x === selected?.x && y === selected.y)
    : undefined;
  const pick = (place: { x: number; y: number }) => {
    setSelected(place);
    live.send({ type: "inspect", ...place });
  };

  return (
    <section class="panel game" aria-label="Game">
      <header>
        <RunTitle live={live} />
        {live.state.run.value.tasks.includes("game") && (
          <button
            type="button"
            onClick={() => live.send({ type: "start", task: "game" })}
          >
            New game
          </button>
        )}
        <button
          type="button"
          aria-pressed={whole}
          disabled={!live.state.timeline.value.hasWhole}
          onClick={() => live.look({ whole: !whole })}
        >
          Whole level
        </button>
        <SoundSwitch live={live} />
      </header>
      {game && <StatusMeters status={game.status} />}
      {grid
        ? (
          <div class={at === null ? "stage" : "stage past"}>
            <GridView
              grid={grid}
              font={font}
              follow={whole ? undefined : game?.player}
              selected={inspection}
              onPick={pick}
              onSwipe={act}
            />
            {inspection && (
              <Inspector
                inspection={inspection}
                onClose={() => setSelected(undefined)}
              />
            )}
          </div>
        )
        : <p class="empty">No game yet. It shows here when the script calls bench.game().</p>}
      <Transport live={live} />
      {game && <PlayerDesk game={game} act={live.inControl ? act : undefined} />}
    </section>
  );
}
