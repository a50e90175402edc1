// What saves and recordings share as files.
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { jsonSizeProblem } from "../../text/json_size.ts";
import { type Fields, isFields } from "../plain_data.ts";

export type DocumentKind = "save" | "recording";

/** The version that this release writes. It reads every version up to it. */
export const VERSIONS = { save: 1, recording: 1 } as const;

/** Of a file's text; a million turns take about 70 MB. */
export const LARGEST_DOCUMENT = 80e6;

/** Why a save's or recording's text is too large to open, if it is. A file's `size` is in bytes. */
export function documentSizeProblem(text: string, size = text.length): string | undefined {
  return size > LARGEST_DOCUMENT
    ? `it is over the limit of ${LARGEST_DOCUMENT / 1e6} MB`
    : jsonSizeProblem(text);
}

export function damaged(kind: DocumentKind, why: string): InputError {
  return new InputError(`Cannot read the ${kind}: it is damaged (${why})`);
}

export function parseDocument(kind: DocumentKind, text: string): Fields {
  if (typeof text !== "string") {
    throw new InputError(`Cannot read a ${kind} from ${quoted(text)}: give its text`);
  }
  const problem = documentSizeProblem(text);
  if (problem) throw new InputError(`Cannot read the ${kind}: ${problem}`);
  if (text.length < 4096 && /^[^{"]*\.json$/.test(text)) {
    const opener = kind === "save" ? "openGame" : "openRecording";
    throw new InputError(
      `Cannot read a ${kind} from ${
        quoted(text)
      }: give its text\nFor a file, use await ${opener}(path).`,
    );
  }
  let document: unknown;
  try {
    document = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    throw damaged(kind, text.trim() ? "cut short, or not JSON" : "empty");
  }
  return checkHeading(kind, document);
}

export function checkHeading(kind: DocumentKind, document: unknown): Fields {
  const format = isFields(document) ? document.format : undefined;
  if (!isFields(document) || format !== `gridbench-${kind}`) {
    const other = /^gridbench-(\w+)$/.exec(typeof format === "string" ? format : "")?.[1];
    const why = other ? `it is a ${other}` : `it is not a gridbench ${kind}`;
    throw new InputError(`Cannot read the ${kind}: ${why}`);
  }
  const { version } = document;
  if (!Number.isInteger(version) || version as number < 1) throw damaged(kind, "no version");
  if (version as number > VERSIONS[kind]) {
    throw new InputError(
      `Cannot read the ${kind}: it has format version ${version}, newer than this release's ` +
        `${VERSIONS[kind]}\nUpdate gridbench.`,
    );
  }
  return document;
}

/** Runs work on a document's contents. Whatever trips it up there is the document's fault. */
export function reading<T>(kind: DocumentKind, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const why = error instanceof Error ? error.message : String(error);
    throw Object.assign(damaged(kind, why), { cause: error });
  }
}
