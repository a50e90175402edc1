// Puts a game in play, or a recording, on the terminal.
import type { PlaySession } from "../core/play/play_session.ts";
import type { ReplaySession } from "../core/play/replay_session.ts";
import type { Input } from "../core/ui/input.ts";
import { openTerminal, type Terminal, type TerminalOptions } from "./terminal.ts";

export type SessionOptions = Pick<TerminalOptions, "colours" | "log">;

/** Raw mode makes Ctrl-C a key, which a launcher between us and the terminal never hears. */
function isInterrupt(input: Input): boolean {
  return input.type === "key" && input.key === "ctrl+c";
}

/** Plays until the player leaves. Returns whether they were interrupted. */
export async function playInTerminal(
  begin: (terminal: Terminal) => PlaySession,
  options: SessionOptions,
): Promise<boolean> {
  let wake = (_input: Input | undefined) => {}, interrupted = false;
  const onInterrupt = () => {
    interrupted = true;
    wake(undefined);
  };
  using terminal = openTerminal({ ...options, mode: "raw", mouse: true, onInterrupt });
  const session = begin(terminal);
  while (!session.finished && !interrupted) {
    terminal.draw(session.render());
    const input = await new Promise<Input | undefined>((resolve) =>
      terminal.input().then(wake = resolve)
    );
    if (!input || isInterrupt(input)) return true;
    if (input.type === "key" && input.key === "ctrl+l") terminal.redraw();
    else session.handle(input);
  }
  return interrupted;
}

/** Plays a recording until it ends or the viewer leaves. Returns whether they were interrupted. */
export async function watchInTerminal(
  session: ReplaySession,
  options: SessionOptions,
): Promise<boolean> {
  let interrupted = false;
  using terminal = openTerminal({ ...options, mode: "raw", onInterrupt: () => interrupted = true });
  const loop = terminal.loop({
    rate: 30,
    screen: () => session.render(terminal),
    input(input) {
      interrupted ||= isInterrupt(input);
      session.handle(input);
    },
    tick({ seconds }) {
      session.tick(seconds);
      if (session.finished || interrupted) loop.stop();
    },
  });
  await loop.run();
  return interrupted;
}
