// A link has one stream of answers, so two users at once would each take the other's.
import { UsageError } from "../../base/errors.ts";
import type { Link } from "./link.ts";

const WAYS_OUT = {
  "a board": "Give the benchmark a link of its own from bench.link(); a port must first be " +
    "freed with await board.close().",
  "another benchmark": "Await each benchmark before starting the next.",
};

type User = keyof typeof WAYS_OUT;

const users = new WeakMap<Link, User>();

function innermost(link: Link): Link {
  return link.inner ? innermost(link.inner) : link;
}

/** Marks a link, and every wrapper of it, as in use. Returns the function that frees it. */
export function claimLink(link: Link, user: User): () => void {
  users.set(innermost(link), user);
  return () => users.delete(innermost(link));
}

/** Runs a benchmark, unless its link is in use. */
export async function withLinkAlone<Result>(link: Link, run: () => Promise<Result>) {
  if (typeof link?.read !== "function") {
    throw new UsageError(
      "Cannot run a benchmark without a link\n" +
        "Pass what await bench.link(device) or await openLink(device) gives.",
    );
  }
  const user = users.get(innermost(link));
  if (user) {
    throw new UsageError(`Cannot benchmark ${link.name}: ${user} is using it\n${WAYS_OUT[user]}`);
  }
  const free = claimLink(link, "another benchmark");
  return await run().finally(free);
}
