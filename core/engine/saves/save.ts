import { Hasher } from "../hasher.ts";
import type { Past } from "../history/past.ts";
import type { World } from "../world.ts";
import { damaged, parseDocument, reading, VERSIONS } from "./documents.ts";
import { checkRecording, type Recording, recordingOf } from "./recording.ts";
import { type Snapshot, takeSnapshot } from "./snapshot.ts";

/** The state is what a load restores. The recording lets the game rewind and go on recording. */
export interface Save {
  readonly state: Snapshot;
  readonly recording: Recording;
}

/** The state and the recording as the file holds them, to its closing brace. */
function bodyOf(state: unknown, recording: unknown): string {
  return JSON.stringify({ state, recording }).slice(1);
}

function checksumOf(body: string): string {
  return new Hasher().text(body).digest();
}

export function saveText(world: World, past: Past): string {
  const body = bodyOf(takeSnapshot(world), recordingOf(world, past));
  const heading = { format: "gridbench-save", version: VERSIONS.save, checksum: checksumOf(body) };
  return `${JSON.stringify(heading).slice(0, -1)},${body}\n`;
}

export function parseSave(text: string): Save {
  const { checksum, state, recording } = parseDocument("save", text);
  // Only a file that was laid out anew needs the memory for a second copy of its text.
  const isIntact = checksum === checksumOf(text.slice(text.indexOf('"state":')).trimEnd()) ||
    checksum === reading("save", () => checksumOf(bodyOf(state, recording)));
  if (!isIntact) throw damaged("save", "its checksum does not match");
  return { state: state as Snapshot, recording: checkRecording(recording) };
}
