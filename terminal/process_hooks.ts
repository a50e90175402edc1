export interface ProcessHooks {
  /** The process is ending, or is about to print an uncaught error. */
  onExit(): void;
  onInterrupt(): void;
  onResize(): void;
  /** Called before Ctrl-Z stops the process, and after it goes on. */
  onSuspend(): void;
  onResume(): void;
}

const ENDINGS = ["unload", "error", "unhandledrejection"];
/** Windows has no signal for a resized console. */
const RESIZE_POLL_MS = 250;

/** Hears of all that can end or disturb a full-screen program. Returns the function that stops. */
export function hookProcess(hooks: ProcessHooks): () => void {
  const windows = Deno.build.os === "windows";
  const suspend = () => {
    hooks.onSuspend();
    Deno.kill(Deno.pid, "SIGSTOP");
    hooks.onResume();
  };
  const endingSignals: Deno.Signal[] = windows
    ? ["SIGINT", "SIGBREAK"]
    : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  const signals = new Map<Deno.Signal, () => void>(
    endingSignals.map((signal) => [signal, hooks.onInterrupt]),
  );
  if (!windows) signals.set("SIGWINCH", hooks.onResize).set("SIGTSTP", suspend);
  const poll = windows ? setInterval(hooks.onResize, RESIZE_POLL_MS) : undefined;
  if (poll !== undefined) Deno.unrefTimer(poll);
  const ending = (event: Event) => event.defaultPrevented || hooks.onExit();

  for (const [signal, listener] of signals) Deno.addSignalListener(signal, listener);
  for (const name of ENDINGS) addEventListener(name, ending);
  return () => {
    clearInterval(poll);
    for (const [signal, listener] of signals) Deno.removeSignalListener(signal, listener);
    for (const name of ENDINGS) removeEventListener(name, ending);
  };
}
