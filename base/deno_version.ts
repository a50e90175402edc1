import { UsageError } from "./errors.ts";

/** Older ones lack calls that serial ports need, and die of that without an error to catch. */
const OLDEST_DENO = [2, 9];

/** Refuses a version of Deno, such as "2.5.6", that gridbench does not run on. */
export function checkDenoVersion(version: string): void {
  const [major, minor] = version.split(".").map(Number), [wantedMajor, wantedMinor] = OLDEST_DENO;
  if (major > wantedMajor || major === wantedMajor && minor >= wantedMinor) return;
  throw new UsageError(
    `Cannot run on Deno ${version}: gridbench needs Deno ${OLDEST_DENO.join(".")} or later\n` +
      "Run deno upgrade, or install gridbench with npm, which brings the right version.",
  );
}
