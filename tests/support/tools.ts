// Tests that need something from outside the checkout say so, and are skipped where it is absent.
import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { fromFileUrl, join } from "@std/path";

export const ROOT = fromFileUrl(new URL("../../", import.meta.url));
/** Public files that other people made. They are kept outside the project. */
export const SAMPLES = Deno.env.get("GRIDBENCH_SAMPLES") ?? join(ROOT, "../shared/samples");

export interface Need {
  readonly met: boolean;
  readonly hint: string;
  /** False for what CI cannot install, and so may lack. */
  readonly installable?: boolean;
}

export function onPath(program: string): string | undefined {
  const folders = [...Deno.env.get("PATH")?.split(delimiter) ?? [], "/usr/sbin"];
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

/** A program, or with a leading slash a file, that a Debian package installs. */
export function tool(name: string, debianPackage = name): Need {
  if (!unix.met) return unix;
  const met = name.startsWith("/") ? existsSync(name) : onPath(name) !== undefined;
  return { met, hint: `apt install ${debianPackage}` };
}

export const samples: Need = {
  met: existsSync(SAMPLES),
  hint: "set GRIDBENCH_SAMPLES to the folder of public sample files",
  installable: false,
};

/** Pseudo-terminals, signals, `sh`, permission bits, pipes with a name, symbolic links, libc. */
export const unix: Need = { met: Deno.build.os !== "windows", hint: "use Linux or macOS" };

/** `Deno.test`, skipped with a hint where a need is unmet. In CI, one that can be installed fails. */
export function testWith(
  needs: Need | Need[],
  name: string,
  body: (context: Deno.TestContext) => void | Promise<void>,
): void {
  const unmet = [needs].flat().filter(({ met }) => !met);
  const hints = unmet.map(({ hint }) => hint).join("; ");
  const couldRun = unmet.every(({ installable = true }) => installable);
  if (!hints) Deno.test(name, body);
  else if (!couldRun || !Deno.env.get("GRIDBENCH_NO_SKIPS")) {
    Deno.test.ignore(`${name} (to run: ${hints})`, body);
  } else {
    Deno.test(name, () => {
      throw new Error(`Cannot run this test: ${hints}`);
    });
  }
}
