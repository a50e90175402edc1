// What the Windows checks plug into their COM ports. Each is a pseudo-terminal of their own making.
import { emulateOnTerminal } from "../../hw/emulator/terminal_bridge.ts";
import { libc, TERMINAL_FLAGS } from "../../hw/links/libc.ts";
import { terminalPair } from "../hw/links/terminal_pair.ts";
import type { Wine } from "./wine.ts";

/** What `gridbench emulate` serves, as COM1. */
export async function pluggedUno(wine: Wine, firmware?: string) {
  const stack = new AsyncDisposableStack();
  const { path, probe, clock } = stack.use(await emulateOnTerminal({ firmware }));
  stack.use(wine.plug("COM1", path));
  return { probe, clock, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}

/** A port whose far end the test reads and writes. Closing that end unplugs it. */
export function pluggedWire(wine: Wine, port = "COM1") {
  const stack = new AsyncDisposableStack();
  const { path, far } = stack.use(terminalPair());
  stack.use(wine.plug(port, path));
  // While no one holds the near end, a read of the far end fails.
  const nearEnd = libc.open(new TextEncoder().encode(`${path}\0`), TERMINAL_FLAGS);
  stack.defer(() => void libc.close(nearEnd));
  return { path, far, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}

/** A port that sends back all that it gets. `echoed` counts the bytes. */
export function pluggedEcho(wine: Wine, port = "COM1") {
  const wire = { ...pluggedWire(wine, port), echoed: 0 };
  (async () => {
    for (;;) {
      const bytes = await wire.far.read(Infinity);
      wire.echoed += bytes.length;
      await wire.far.write(bytes);
    }
  })().catch(() => {});
  return wire;
}
