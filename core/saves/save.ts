import { Hasher } from "../engine/hasher.ts";
import type { World } from "../engine/world.ts";
import type { Past } from "../history/past.ts";
import { damaged, parseDocument, reading, VERSIONS } from "./documents.ts";
import { checkRecording, type Recording, recordingOf } from "./recording.ts";
import { type Snapshot, takeSnapshot } from "./snapshot.ts";

/** The state is what a load restores. The recording lets the game rewind and go on recording. */
export interface Save {
  readonly state: Snapshot;
  readonly recording: Recording;
}

/** Of the JSON as written, so that laying the file out anew does no harm. */
function checksumOf(body: string): string {
  return new Hasher().text(body).digest();
}

export function saveText(world: World, past: Past): string {
  const body = JSON.stringify({ state: takeSnapshot(world), recording: recordingOf(world, past) });
  const heading = { format: "gridbench-save", version: VERSIONS.save, checksum: checksumOf(body) };
  return `${JSON.stringify(heading).slice(0, -1)},${body.slice(1)}\n`;
}

export function parseSave(text: string): Save {
  const { checksum, state, recording } = parseDocument("save", text);
  if (checksum !== reading("save", () => checksumOf(JSON.stringify({ state, recording })))) {
    throw damaged("save", "its checksum does not match");
  }
  return { state: state as Snapshot, recording: checkRecording(recording) };
}
