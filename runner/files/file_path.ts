import { fileURLToPath } from "node:url";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";

/** A script's path or file URL as a path. Anything else is most likely a misplaced argument. */
export function filePath(path: string | URL): string {
  if (typeof path === "string") return path;
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  throw new InputError(
    `Cannot use ${quoted(path)} as a file: give a path or a file URL as the first argument`,
  );
}
