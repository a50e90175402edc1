// Plays a recording of a user's rules. Their code may hang, so it gets a thread that can be ended.
import { replayFrames } from "../components/browser/replay_frames.ts";
import { parseRecording } from "../core/engine/saves/recording.ts";
import { messageOf } from "../runner/faults.ts";
import { rulesFor } from "../runner/files/open_rules.ts";

/** A recording's text, and the rules that the user or their project has named. */
export interface ReplayRequest {
  readonly text: string;
  readonly named: readonly string[];
}

/** The frames as JSON, or why there are none. */
export type ReplayAnswer = { frames: string } | { failure: string };

async function answer({ text, named }: ReplayRequest): Promise<ReplayAnswer> {
  try {
    const rules = await rulesFor(parseRecording(text).rules, named);
    return { frames: JSON.stringify(replayFrames(text, rules)) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<ReplayRequest>) =>
  self.postMessage(await answer(data));
