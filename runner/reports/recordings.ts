// Keeping the recordings of failed scenarios, without filling the disk.
import { crc32 } from "node:zlib";
import { writeAtomically } from "../files/write_atomically.ts";
import { filesIn, makeResultsFolder, RECORDINGS_FOLDER } from "./folders.ts";

const KEPT_RECORDINGS = 200;
/** Younger ones stay in any number, so that a run with many failures keeps all of its own. */
const GRACE_MS = 60 * 60 * 1000;
const OUR_NAME = /^([a-z\d-]+)-[\da-f]{8}\.(recording\.json|vcd)$/;

/** The checksum marks a file as ours: one that a user wrote, edited or renamed does not match. */
function fileNameOf(stem: string, text: string, ending: string): string {
  const checksum = crc32(stem + text).toString(16).padStart(8, "0");
  return `${stem}-${checksum}.${ending}`;
}

/** Saves a recording or a VCD, deletes the oldest that were saved this way, and returns its name. */
export function keepRecording(
  text: string,
  { name, seed, ending = "recording.json" }: { name: string; seed: number; ending?: string },
  folder = RECORDINGS_FOLDER,
): string {
  const words = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/[a-z\d]+/g);
  const stem = `${words?.join("-").slice(0, 60) ?? "scenario"}-seed${seed}`;
  const fileName = fileNameOf(stem, text, ending);
  makeResultsFolder(folder);
  writeAtomically(`${folder}/${fileName}`, text);
  removeOldest(folder);
  return fileName;
}

function removeOldest(folder: string): void {
  const names = filesIn(folder).filter((name) => OUR_NAME.test(name));
  if (names.length <= KEPT_RECORDINGS) return;
  const newestFirst = names.map((name) => ({ name, savedAt: savedAt(`${folder}/${name}`) }))
    .sort((a, b) => b.savedAt - a.savedAt);
  for (const { name, savedAt } of newestFirst.slice(KEPT_RECORDINGS)) {
    if (Date.now() - savedAt < GRACE_MS) continue;
    const path = `${folder}/${name}`;
    try {
      const [, stem, ending] = OUR_NAME.exec(name)!;
      if (fileNameOf(stem, Deno.readTextFileSync(path), ending) === name) Deno.removeSync(path);
    } catch { /* A run beside this one has removed it. */ }
  }
}

function savedAt(path: string): number {
  try {
    return Deno.statSync(path).mtime?.getTime() ?? Date.now();
  } catch {
    return 0;
  }
}
