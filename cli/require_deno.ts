import { checkDenoVersion } from "../base/deno_version.ts";
import { EXIT_CODES } from "../base/errors.ts";

/** Ends the process, with the version to get, on a Deno that is too old. */
export function requireDeno(): void {
  try {
    checkDenoVersion(Deno.version.deno);
  } catch (error) {
    console.error((error as Error).message);
    Deno.exit(EXIT_CODES.input);
  }
}
