// `deno test --watch` keeps to the files that it was started with.

const POLL_MILLISECONDS = 500;

/** Runs `watch` on the files that `find` gives, and stops and starts it again when they change. */
export async function followingFiles<Outcome extends { readonly interrupted: boolean }>(
  find: () => string[],
  watch: (files: string[], stop: AbortSignal) => Promise<Outcome>,
): Promise<Outcome> {
  for (let files = find();;) {
    const changed = new AbortController();
    const timer = setInterval(() => {
      try {
        const now = find();
        if (now.join("\0") !== files.join("\0")) changed.abort();
        files = now;
      } catch { /* An editor may be in the middle of replacing a file. */ }
    }, POLL_MILLISECONDS);
    const outcome = await watch(files, changed.signal).finally(() => clearInterval(timer));
    if (outcome.interrupted || !changed.signal.aborted) return outcome;
  }
}
