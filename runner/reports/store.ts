// Keeping reports in a folder, and finding them again.
import { UsageError } from "../../base/errors.ts";
import { messageOf } from "../faults.ts";
import { writeAtomically } from "../files/write_atomically.ts";
import { toExactJson } from "./exact_json.ts";
import { filesIn, makeResultsFolder, REPORTS_FOLDER } from "./folders.ts";
import { MAX_REPORT_BYTES, type Report, REPORT_FORMAT, REPORT_ID } from "./report.ts";

/** For each command, so that many quick runs never push out a slow benchmark's history. */
export const KEPT_REPORTS = 100;

export function writeReport(path: string, report: Report): void {
  const bytes = new TextEncoder().encode(`${toExactJson(report)}\n`);
  if (bytes.length > MAX_REPORT_BYTES) {
    throw new UsageError(
      `Cannot write ${path}: the report is over the limit of ${MAX_REPORT_BYTES / 1e6} MB\n` +
        "Record fewer measurements in one run.",
    );
  }
  writeAtomically(path, bytes);
}

/** Writes a report into the folder, deletes the oldest of its command, and returns its path. */
export function keepReport(report: Report, folder = REPORTS_FOLDER): string {
  const path = `${folder}/${report.id}.json`;
  makeResultsFolder(folder);
  writeReport(path, report);
  const others = keptIds(folder, report.command).filter((id) => id !== report.id);
  for (const id of others.slice(KEPT_REPORTS - 1)) removeIfOurs(folder, id);
  return path;
}

/** The ids that a folder's file names claim, newest first. */
function keptIds(folder: string, command?: string): string[] {
  return filesIn(folder).filter((name) => name.endsWith(".json"))
    .map((name) => name.slice(0, -".json".length))
    .filter((id) => REPORT_ID.test(id) && (!command || commandOf(id) === command))
    .sort().reverse();
}

function commandOf(id: string): string | undefined {
  return REPORT_ID.exec(id)?.[1];
}

/** A file is ours if it is a report that still has the name we gave it. */
function removeIfOurs(folder: string, id: string): void {
  const path = `${folder}/${id}.json`;
  try {
    if (Deno.statSync(path).size > MAX_REPORT_BYTES) return;
    const found = JSON.parse(Deno.readTextFileSync(path));
    if (found.format === REPORT_FORMAT && found.id === id) Deno.removeSync(path);
  } catch { /* It is no report, or a run beside this one has removed it. */ }
}

/** Reads and checks a report. The schema loads only now, so that keeping a report stays cheap. */
export async function readReport(path: string): Promise<Report> {
  const { readDocument } = await import("./document.ts");
  const { REPORT } = await import("./schema.ts");
  return await readDocument(path, REPORT);
}

/** The reports kept in a folder, newest first. One that cannot be read is left out. */
export async function listReports(
  folder = REPORTS_FOLDER,
  { limit = Infinity, onUnreadable }: { limit?: number; onUnreadable?: (why: string) => void } = {},
): Promise<Report[]> {
  const reports = [];
  for (const id of keptIds(folder)) {
    if (reports.length >= limit) break;
    try {
      reports.push(await readReport(`${folder}/${id}.json`));
    } catch (error) {
      onUnreadable?.(messageOf(error));
    }
  }
  return reports;
}

/**
 * The file that a user means by a path, an id, "latest" (of `command`, where given) or "previous"
 * (the one before the latest, by the same command).
 */
export function locateReport(
  name: string,
  { command, folder = REPORTS_FOLDER }: { command?: string; folder?: string } = {},
): string {
  if (REPORT_ID.test(name)) return `${folder}/${name}.json`;
  if (name !== "latest" && name !== "previous") return name;
  const [latest] = keptIds(folder, command);
  const id = latest && name === "previous" ? keptIds(folder, commandOf(latest))[1] : latest;
  if (id) return `${folder}/${id}.json`;
  const kind = latest ? commandOf(latest) : command;
  throw new UsageError(
    `Cannot find the ${name} report: ${folder} holds ${latest ? "only one" : "none"}` +
      `${kind ? ` of \`${kind}\`` : ""}\nKeep one with --report, or name a file.`,
  );
}
