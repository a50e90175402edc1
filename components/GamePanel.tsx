import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { listenToGamepads } from "../browser/gamepad.ts";
import { playKeys } from "../browser/keyboard.ts";
import { type Input, isClick } from "../core/ui/input.ts";
import { GridView } from "./GridView.tsx";
import { Inspector } from "./Inspector.tsx";
import { PlayerDesk } from "./PlayerDesk.tsx";
import { RunTitle } from "./RunPanel.tsx";
import { StatusMeters } from "./StatusMeters.tsx";
import { Transport } from "./Transport.tsx";
import type { Connected } from "./browser/connection.ts";
import { cueBetween, playCue } from "./browser/sounds.ts";
import type { Font } from "./context.ts";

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

export function GamePanel({ live, font }: Connected & { font: Font | null }): JSX.Element {
  const game = live.state.game.value, grid = live.state.grid.value;
  const { whole, at } = live.lookout.value;
  const [selected, setSelected] = useState<{ x: number; y: number }>();
  const play = at === null
    ? live.state.play.value
    : { ...live.state.play.value, notes: [], screen: null };
  const isAsking = () => live.state.play.value.screen !== null;
  const canPlay = () => live.inControl && live.state.game.value !== null;
  const press = (key: string) => canPlay() && live.send({ type: "key", key });
  const isPlayKey = playKeys(() => ({ ...live.state.play.value, asking: isAsking() }));
  useEffect(() => {
    const listening = new AbortController();
    listenToGamepads(press, isAsking, listening.signal);
    return () => listening.abort();
  }, []);
  const screen = live.inControl ? play.screen : null;
  useEffect(() => {
    // On a phone, 80 columns would be too small to read.
    const columns = Math.max(20, Math.min(80, Math.floor(innerWidth / 8)));
    if (screen && screen.width > columns) live.send({ type: "resize", columns });
  }, [screen?.width]);

  const inspection = live.state.inspections.value
    .find(({ x, y }) => x === selected?.x && y === selected.y);
  const hear = (input: Input) => {
    if (input.type === "key") return press(input.key);
    if (!isClick(input)) return;
    const { x, y } = input;
    if (!screen) setSelected({ x, y });
    live.send({ type: screen ? "click" : "inspect", x, y });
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
        {game && <a href="/api/game_recording" download>Download recording</a>}
      </header>
      {game && <StatusMeters status={game.status} />}
      {grid && (
        <div class={at === null ? "stage" : "stage past"}>
          <GridView
            grid={screen ?? grid}
            font={font}
            follow={whole || screen ? undefined : game?.player}
            selected={screen ? undefined : inspection}
            onInput={hear}
            takesKey={(key, event) => canPlay() && isPlayKey(key, event)}
          />
          {inspection && !screen && (
            <Inspector
              inspection={inspection}
              onClose={() => setSelected(undefined)}
            />
          )}
        </div>
      )}
      <Transport live={live} />
      {game && (
        <PlayerDesk
          game={game}
          play={play}
          send={live.inControl ? (command) => live.send(command) : undefined}
        />
      )}
    </section>
  );
}
