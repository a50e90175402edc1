import { wallClock } from "./clock.ts";
import type { Link } from "./link.ts";

const CHECK_SECONDS = 0.2;

/** Waits, and fails soon after one of the links' devices has gone, though nothing reads from it. */
export async function whilePresent(
  links: readonly Link[],
  wait: (signal?: AbortSignal) => Promise<unknown>,
): Promise<void> {
  if (!links.some((link) => link.checkPresent)) return void await wait();
  const gone = Promise.withResolvers<never>(), over = new AbortController();
  const check = () => links.forEach((link) => link.checkPresent?.());
  const watch = () => {
    cancel = wallClock.after(CHECK_SECONDS, watch);
    Promise.try(check).catch(gone.reject);
  };
  let cancel = wallClock.after(CHECK_SECONDS, watch);
  try {
    await Promise.race([wait(over.signal), gone.promise]);
  } finally {
    cancel();
    over.abort();
  }
  check();
}
