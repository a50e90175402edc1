import { setImmediate as nextTask } from "node:timers/promises";

let lastTurn = 0;

/**
 * On a fast link no read ever has to wait, so timers and Ctrl-C would never get their turn. This
 * gives them one if they have had none for `milliseconds`, and else returns nothing to await.
 */
export function turnIfDue(milliseconds: number): Promise<void> | undefined {
  if (performance.now() - lastTurn < milliseconds) return;
  return nextTask().then(noteTurn);
}

/** Records that the event loop has just run. */
export function noteTurn(): void {
  lastTurn = performance.now();
}
