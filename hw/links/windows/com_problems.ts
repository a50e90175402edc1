// Why a COM port cannot be opened, and the way out.
import { DeviceError } from "../../../base/errors.ts";

const MISSING = "no such port\n" +
  '"gridbench ports" lists what is plugged in; "uno" is the emulated board. A board that has no ' +
  'COM port needs its driver: look under "Other devices" in Device Manager.';
const IN_USE = "it is in use by another program\n" +
  "Close the Arduino IDE's Serial Monitor and Serial Plotter, or whatever else has the port open.";
const BROKEN = "its driver cannot reach the device\n" +
  "Unplug it and plug it in again. If that does not help, install another version of its driver.";
const SILENT = "the device does not answer\n" +
  "If it is a Bluetooth port, switch the device on and bring it in range.";
const NO_PORT = 'it is not a serial port\n"gridbench ports" lists what is plugged in.';

/** By the numbers of winerror.h. */
const PROBLEMS = new Map([
  [1, NO_PORT], // ERROR_INVALID_FUNCTION
  [2, MISSING], // ERROR_FILE_NOT_FOUND
  [3, MISSING], // ERROR_PATH_NOT_FOUND
  [5, IN_USE], // ERROR_ACCESS_DENIED
  [31, BROKEN], // ERROR_GEN_FAILURE
  [32, IN_USE], // ERROR_SHARING_VIOLATION
  [121, SILENT], // ERROR_SEM_TIMEOUT
  [170, IN_USE], // ERROR_BUSY
  [433, BROKEN], // ERROR_NO_SUCH_DEVICE
  [1167, BROKEN], // ERROR_DEVICE_NOT_CONNECTED
]);

/** `code` is what `GetLastError` gave. */
export function openingError(name: string, code: number): DeviceError {
  const problem = PROBLEMS.get(code) ?? `Windows error ${code}\n"net helpmsg ${code}" explains it.`;
  return new DeviceError(`Cannot open ${name}: ${problem}`);
}
