// Which code produced a result.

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

/** Null without git, outside a repository, and before its first commit. */
export function currentCommit(folder = "."): string | null {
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
