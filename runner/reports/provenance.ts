// Which code produced a result.
import { dirname, join, resolve } from "node:path";

export interface Versions {
  readonly gridbench: string;
  readonly deno: string;
  /** Such as "x86_64-unknown-linux-gnu". */
  readonly platform: string;
}

function ownVersion(): string {
  try {
    return JSON.parse(Deno.readTextFileSync(new URL("../../package.json", import.meta.url)))
      .version;
  } catch {
    // A copy of the source alone still reports.
    return "unknown";
  }
}

export function currentVersions(): Versions {
  return { gridbench: ownVersion(), deno: Deno.version.deno, platform: Deno.build.target };
}

/** Null outside a git repository, and before its first commit. */
export function currentCommit(folder = "."): string | null {
  for (let place = resolve(folder);; place = dirname(place)) {
    const repository = join(place, ".git");
    if (exists(repository)) return readHead(repository) ?? askGit(folder);
    if (dirname(place) === place) return null;
  }
}

function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Starting git would be most of a report's cost, so the usual layout is read directly. */
function readHead(repository: string): string | undefined {
  const read = (name: string) => Deno.readTextFileSync(join(repository, name)).trim();
  try {
    const head = read("HEAD");
    const commit = head.startsWith("ref: ") ? read(head.slice("ref: ".length)) : head;
    return /^[\da-f]{40,64}$/.test(commit) ? commit : undefined;
  } catch {
    // Packed refs, worktrees and submodules are left to git.
    return undefined;
  }
}

function askGit(folder: string): string | null {
  try {
    const { success, stdout } = new Deno.Command("git", {
      args: ["rev-parse", "--verify", "--quiet", "HEAD"],
      cwd: folder,
      stderr: "null",
    }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : null;
  } catch {
    return null;
  }
}
