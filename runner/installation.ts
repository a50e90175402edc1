// Where this copy of gridbench lives.
import { fileURLToPath } from "node:url";

export const ROOT_URL = new URL("../", import.meta.url);

/** The path of one of our own files. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, ROOT_URL));
}
