/** A map, template, file, argument or option that cannot be used. Commands exit with 2. */
export class InputError extends Error {
  /** Survives a worker's boundary, where `instanceof` does not. */
  override readonly name: string = "InputError";
  /** Gives a command the exit code 2. */
  readonly fault = "input";
}

/** The input error of the hardware and of commands: a pin, value, option or file. */
export class UsageError extends InputError {
  /** Survives a worker's boundary, where `instanceof` does not. */
  override readonly name = "UsageError";
}

/** A device that is missing, silent or gone. Commands exit with 3. */
export class DeviceError extends Error {
  /** Survives a worker's boundary, where `instanceof` does not. */
  override readonly name = "DeviceError";
  /** Gives a command the exit code 3. */
  readonly fault = "device";
}

/** A run that the device cut short. `result` is what the call would have given, up to then. */
export class PartialRunError<Result = unknown> extends DeviceError {
  /** Made by the benchmarks; a script only catches it. */
  constructor(message: string, readonly result: Result) {
    super(message);
  }
}

/** For scripts, where half a run must not pass for a whole one. */
export function wholeRun<Result extends { readonly error?: string }>(result: Result): Result {
  if (result.error !== undefined) throw new PartialRunError(result.error, result);
  return result;
}

/** By the name of Deno's error. */
const FILE_PROBLEMS = new Map([
  ["NotFound", "no such file or folder"],
  ["PermissionDenied", "permission denied"],
  ["IsADirectory", "it is a folder"],
  ["NotADirectory", "a part of its path is no folder"],
]);

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  const known = error instanceof Error && FILE_PROBLEMS.get(error.name);
  if (known) return known;
  const message = error instanceof Error ? error.message : String(error);
  // Windows opens a folder like a file, and then calls reading it an incorrect function.
  if (message.includes("(os error 1)")) return "it is a folder";
  return message.replace(/ \(os error \d+\).*/s, "");
}

/** Runs `work`, and says in front of any input error where the input came from. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** Whose fault an error is: a failed check, bad input, a device, or a bug in the script. */
export type Fault = "check" | "input" | "device" | "script";

export function faultOf(error: unknown): Fault {
  if (!(error instanceof Error)) return "script";
  if ("fault" in error && (error.fault === "input" || error.fault === "device")) return error.fault;
  return error.name === "AssertionError" ? "check" : "script";
}

export const EXIT_CODES = {
  passed: 0,
  check: 1,
  script: 1,
  input: 2,
  device: 3,
  interrupted: 130,
} as const;
