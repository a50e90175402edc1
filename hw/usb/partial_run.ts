import { DeviceError } from "../errors.ts";

/** A USB or BLE run that the device cut short. `result` has what was measured until then. */
export class PartialRunError<Result> extends DeviceError {
  constructor(message: string, readonly result: Result) {
    super(message);
  }
}

/** For scripts, where half a run must not pass for a whole one. */
export function wholeRun<Result extends { readonly error?: string }>(result: Result): Result {
  if (result.error !== undefined) throw new PartialRunError(result.error, result);
  return result;
}
