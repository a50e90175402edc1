import { parseRecording, playRecording, type Rules, verifyRecording } from "../../core/mod.ts";
import { GameCamera } from "../live/game_camera.ts";
import { toGrid } from "../live/grid.ts";
import { type GameView, type Grid, MOST_MOMENTS } from "../live/state.ts";

export interface Frames {
  readonly frames: { game: GameView; grid: Grid }[];
  /** Whether the game kept to the recording's check hashes. */
  readonly verdict: string;
}

/** Plays a recording, and draws its last turns. It needs `rules` if those are code. */
export function replayFrames(text: string, rules?: Rules): Frames {
  const recording = parseRecording(text);
  const { turns, mismatch } = verifyRecording(recording, { rules });
  const frames = [];
  let camera: GameCamera | undefined;
  for (const game of playRecording(recording, { rules })) {
    if (camera?.game !== game) camera = new GameCamera(game);
    if (game.turn > turns - MOST_MOMENTS) {
      frames.push({ game: camera.describe(), grid: toGrid(camera.view()) });
    }
    if (mismatch && game.turn >= mismatch.turn) break;
  }
  const verdict = mismatch
    ? `It differs from the recording at turn ${mismatch.turn}: ${mismatch.differences.join("; ")}`
    : `It matches the recording up to its end, at turn ${turns}.`;
  return { frames, verdict };
}
