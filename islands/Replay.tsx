import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { GridView } from "../components/GridView.tsx";
import { StatusMeters } from "../components/StatusMeters.tsx";
import { type Frames, replayFrames } from "../components/browser/replay_frames.ts";
import { parseRecording } from "../core/engine/saves/recording.ts";

const TURN_MS = 100;

async function fetchText(address: string): Promise<string> {
  const response = await fetch(address), text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

/** Rules that are code are played by the server, and all others here. */
async function load(address: string): Promise<Frames> {
  const text = await fetchText(address);
  if (parseRecording(text).rules.from !== "script") return replayFrames(text);
  return JSON.parse(await fetchText(`/api/replay${new URL(address, location.href).search}`));
}

function Player({ frames, verdict }: Frames): JSX.Element {
  const last = frames.length - 1;
  const [at, setAt] = useState(0);
  const [wanted, setWanted] = useState(true);
  const playing = wanted && at < last;
  useEffect(() => {
    const timer = playing ? setTimeout(() => setAt(at + 1), TURN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [playing, at]);
  const goTo = (frame: number, play: boolean) => {
    setAt(frame);
    setWanted(play);
  };
  const { game, grid } = frames[at];
  return (
    <div class="replay">
      <StatusMeters status={game.status} />
      <GridView grid={grid} follow={game.player} />
      <div class="transport">
        <button type="button" onClick={() => goTo(at === last ? 0 : at, !playing)}>
          {playing ? "Pause" : "Play"}
        </button>
        <div class="scrubber">
          <input
            type="range"
            aria-label="Turn"
            min={0}
            max={last}
            value={at}
            onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber, false)}
          />
          <span class="figure">{`turn ${game.turn}`}</span>
        </div>
      </div>
      <p class="detail">
        {game.messages.at(-1)} <span class="dim">{verdict}</span>
      </p>
    </div>
  );
}

/** A failed scenario's game, played again from its recording. */
export default function Replay({ address }: { address: string }): JSX.Element {
  const [loaded, setLoaded] = useState<Frames | Error>();
  if (loaded && !(loaded instanceof Error)) return <Player {...loaded} />;
  return (
    <p class="replay detail">
      <button type="button" onClick={() => load(address).then(setLoaded, setLoaded)}>Replay</button>
      {loaded && <span role="alert">{` ${loaded.message}`}</span>}
    </p>
  );
}
