// Where results are kept, relative to the folder that a command runs in.
import { fileProblem, UsageError } from "../../base/errors.ts";

export const REPORTS_FOLDER = ".gridbench/reports";
export const RECORDINGS_FOLDER = ".gridbench/recordings";

/** Makes a folder for results. A new one tells git to ignore it, so that no checkout gets dirty. */
export function makeResultsFolder(folder: string): void {
  try {
    if (isFolder(folder)) return;
    Deno.mkdirSync(folder, { recursive: true });
    Deno.writeTextFileSync(`${folder}/.gitignore`, "*\n");
  } catch (error) {
    throw new UsageError(`Cannot make the folder ${folder}: ${fileProblem(error)}`);
  }
}

export function isFolder(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** The names of a folder's plain files; none where there is no such folder. */
export function filesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  return [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile).map(({ name }) => name);
}
