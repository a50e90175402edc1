/** A device that is missing, silent or gone. Commands exit with 3. */
export class DeviceError extends Error {
  override readonly name = "DeviceError";
  readonly fault = "device";
}

/** A run that the device cut short. `result` is what the call would have given, up to then. */
export class PartialRunError<Result = unknown> extends DeviceError {
  constructor(message: string, readonly result: Result) {
    super(message);
  }
}

/** Text from a device or a file, for a message: in quotes, and cut short where it is long. */
export function excerpt(text: string, longest = 80): string {
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text);
}

/** For scripts, where half a run must not pass for a whole one. */
export function wholeRun<Result extends { readonly error?: string }>(result: Result): Result {
  if (result.error !== undefined) throw new PartialRunError(result.error, result);
  return result;
}

/** A pin, value, option or file that cannot be used. Commands exit with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
  readonly fault = "input";
}

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "no such file or folder";
  if (error instanceof Deno.errors.PermissionDenied) return "permission denied";
  if (error instanceof Deno.errors.IsADirectory) return "it is a folder";
  if (error instanceof Deno.errors.NotADirectory) return "a part of its path is no folder";
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*/s, "");
}

/** A misspelt option would otherwise be ignored in silence. `what` is such as "a line setting". */
export function refuseUnknownKeys(options: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new UsageError(`Cannot use "${unknown}" as ${what}\nKnown: ${known.join(", ")}.`);
}
