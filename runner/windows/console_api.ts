// Only Windows can load this file, and so any file that imports it.

/** Windows' calls on this process and its console. */
export const consoleApi = Deno.dlopen("kernel32.dll", {
  SetConsoleCtrlHandler: { parameters: ["usize", "i32"], result: "i32" },
  GetCurrentProcess: { parameters: [], result: "usize" },
  TerminateProcess: { parameters: ["usize", "u32"], result: "i32" },
}).symbols;

/** Ends the process at once, from any thread. `Deno.kill` could give no exit code but 1. */
export function endProcess(code: number): void {
  consoleApi.TerminateProcess(consoleApi.GetCurrentProcess(), code);
}
