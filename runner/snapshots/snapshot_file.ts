// The file that holds one script's snapshots.
import { basename, dirname, join } from "node:path";
import { fileProblem, UsageError } from "../../base/errors.ts";
import { decodeText } from "../../core/text/decode_text.ts";
import { writeAtomically } from "../files/write_atomically.ts";
import { tidy } from "./render.ts";

const HEADER = "# gridbench snapshots, format";
const VERSION = 1;
const LIMIT_BYTES = 10e6;
const LIMIT_LINES = 200_000;

const hasTooManyLines = (text: string) =>
  text.split(/\r\n?|\n/, LIMIT_LINES + 1).length > LIMIT_LINES;

/** Each snapshot's text by its title. */
export type Snapshots = Map<string, string>;

export function snapshotPathOf(script: string): string {
  return join(dirname(script), "__snapshots__", `${basename(script)}.snap`);
}

/** Quoting keeps a title on one line, and any two pairs of names apart. */
export function titleOf(scenario: string, snapshot: string): string {
  return `${JSON.stringify(scenario)} ${JSON.stringify(snapshot)}`;
}

export function parseSnapshots(text: string, path: string): Snapshots {
  const refuse = (why: string, wayOut = "Mend it, or delete it and run again to store new ones.") =>
    new UsageError(`Cannot read ${path}: ${why}\n${wayOut}`);
  if (hasTooManyLines(text)) throw refuse(`it is over the limit of ${LIMIT_LINES} lines`);
  const [header, ...lines] = tidy(text).split("\n");
  const version = header.startsWith(HEADER) ? Number(header.slice(HEADER.length)) : NaN;
  if (version > VERSION) throw refuse(`it has format ${version}`, "Update gridbench.");
  if (version !== VERSION) throw refuse(`its first line is not "${HEADER} ${VERSION}"`);
  const sections = new Map<string, string[]>();
  let rows: string[] | undefined;
  for (const [index, line] of lines.entries()) {
    if (line.startsWith("## ") && !sections.has(line.slice(3))) {
      sections.set(line.slice(3), rows = []);
    } else if (line.startsWith("|") && rows) rows.push(line.slice(1));
    else if (line !== "") throw refuse(`line ${index + 2} is neither a new title nor a row`);
  }
  return new Map([...sections].map(([title, rows]) => [title, tidy(rows.join("\n"))]));
}

export function formatSnapshots(snapshots: Snapshots): string {
  const sections = [...snapshots.keys()].sort().map((title) =>
    `## ${title}\n${snapshots.get(title)!.split("\n").map((row) => `|${row}\n`).join("")}`
  );
  return [`${HEADER} ${VERSION}\n`, ...sections].join("\n");
}

export function readSnapshots(path: string): Snapshots {
  let bytes;
  try {
    if (Deno.statSync(path).size > LIMIT_BYTES) {
      throw new Error(`it is over the limit of ${LIMIT_BYTES / 1e6} MB`);
    }
    bytes = Deno.readFileSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return new Map();
    throw new UsageError(`Cannot read ${path}: ${fileProblem(error)}`);
  }
  return parseSnapshots(decodeText(bytes), path);
}

export function writeSnapshots(path: string, snapshots: Snapshots): void {
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}`);
  }
  const text = formatSnapshots(snapshots);
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > LIMIT_BYTES || hasTooManyLines(text)) {
    throw new UsageError(
      `Cannot write ${path}: it would be over the limit of ${
        LIMIT_BYTES / 1e6
      } MB or ${LIMIT_LINES} lines\n` +
        "Split the script, or take smaller snapshots.",
    );
  }
  writeAtomically(path, bytes);
}
