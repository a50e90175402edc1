// Reading a versioned JSON file of ours. It loads valibot, so import it only to read.
import * as v from "valibot";
import { UsageError } from "../../base/errors.ts";
import { decodeText } from "../../core/text/decode_text.ts";
import { readInputFile } from "../../hw/read_input_file.ts";

/** A number as `toExactJson` writes it. */
export const exactNumber = v.union([
  v.number(),
  v.pipe(v.picklist(["NaN", "Infinity", "-Infinity"]), v.transform(Number)),
], "Expected a number");

export interface DocumentKind<Content> {
  /** What users call it, such as "report". */
  readonly noun: string;
  readonly format: string;
  /** The newest version that this release reads. */
  readonly version: number;
  readonly limitBytes: number;
  /** A sentence that says how to get such a file. */
  readonly origin: string;
  readonly schema: v.GenericSchema<unknown, Content>;
}

/** Each takes some 80 bytes once parsed. The densest file of ours, a full shard, has fewer. */
const MAX_BRACKETS = 3e6;

function countBrackets(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text[at] === "[" || text[at] === "{") count++;
  return count;
}

export function parseDocument<Content>(
  text: string,
  fileName: string,
  { noun, format, version, origin, schema }: DocumentKind<Content>,
): Content {
  const refuse = (why: string, wayOut = origin) =>
    new UsageError(`Cannot read ${fileName}: ${why}\n${wayOut}`);
  if (countBrackets(text) > MAX_BRACKETS) {
    throw refuse(`it is over the limit of ${MAX_BRACKETS / 1e6} million lists and objects`);
  }
  let document;
  try {
    document = JSON.parse(text);
  } catch {
    const ours = text.slice(0, 200).includes(`"${format}"`);
    throw refuse(ours ? `the ${noun} is cut off or damaged` : `it is not a gridbench ${noun}`);
  }
  if (document?.format !== format) throw refuse(`it is not a gridbench ${noun}`);
  if (Number.isInteger(document.version) && document.version > version) {
    throw refuse(
      `it is a version ${document.version} ${noun}, and this gridbench reads up to ${version}`,
      "Upgrade gridbench to open it.",
    );
  }
  const result = v.safeParse(schema, document, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const flaw = issue.input === undefined ? "missing" : issue.message.slice(0, 120);
  throw refuse(`the ${noun} is damaged at ${v.getDotPath(issue) ?? "its top"} (${flaw})`);
}

export async function readDocument<Content>(
  path: string,
  kind: DocumentKind<Content>,
): Promise<Content> {
  return parseDocument(
    decodeText(await readInputFile(path, kind.limitBytes)),
    path,
    kind,
  );
}
