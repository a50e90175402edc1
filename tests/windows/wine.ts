// Deno's Windows build under Wine, with a copy of this checkout on its drive C.
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "@std/path";
import { runProgram } from "../../bench/support/processes.ts";
import { type Need, ROOT, tool } from "../support/tools.ts";

const COMPILER = "x86_64-w64-mingw32-gcc";
const WINE = "/usr/lib/wine/wine64", SERVER = "/usr/lib/wine/wineserver";
/** The version that this Deno's `Deno.bundle` would download. */
const ESBUILD = "0.25.5";
/** Many times what an idle machine needs. */
const COMMAND_MILLISECONDS = 120_000;
const NOBODY = 65534;
const isRoot = Deno.build.os === "linux" && Deno.uid() === 0;

export const wineNeeds: Need[] = [
  tool(WINE, "wine wine64"),
  tool(COMPILER, "gcc-mingw-w64-x86-64-win32"),
  tool("setpriv", "util-linux"),
  tool("npm"),
];

/** With spaces, as many users' folders have. */
export const CHECKOUT = "C:\\grid bench", WORK = "C:\\my work";
export const DENO = "C:\\bin\\deno.exe";
export const GRIDBENCH = [DENO, "run", "-A", "--quiet", "--config"]
  .concat(`${CHECKOUT}\\deno.json`, `${CHECKOUT}\\main.ts`);

export interface WineOptions {
  /** A Windows path on drive C. */
  readonly cwd?: string;
  readonly env?: Record<string, string>;
}

/** By the sentence that each proves. */
export type Checks = Record<string, (wine: Wine) => Promise<void>>;

/** Gives a command its last input, and waits for its end. */
export async function finish(child: Deno.ChildProcess, input = "") {
  // A command that reads no input may end before it is written.
  const written = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await written;
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

export class Wine implements AsyncDisposable {
  /** GRIDBENCH_WINE names a folder that is kept, which spares the next run the set-up. */
  readonly #kept = Deno.env.get("GRIDBENCH_WINE");
  readonly #folder = this.#kept ?? Deno.makeTempDirSync({ prefix: "gridbench-wine-" });
  readonly #prefix = join(this.#folder, "prefix");
  readonly #devices = join(this.#prefix, "dosdevices");

  static async start(): Promise<Wine> {
    const wine = new Wine();
    try {
      await wine.#boot();
      await wine.#install();
      await wine.#copyCheckout();
    } catch (error) {
      await wine[Symbol.asyncDispose]();
      throw error;
    }
    return wine;
  }

  /** Where a path on drive C lies on this machine. */
  local(path: string): string {
    return join(this.#prefix, "drive_c", ...path.split("\\").slice(1));
  }

  /** Writes files into the working folder. */
  async write(files: Record<string, string | Uint8Array>): Promise<void> {
    for (const [name, content] of Object.entries(files)) {
      const path = this.local(`${WORK}\\${name}`);
      Deno.mkdirSync(join(path, ".."), { recursive: true });
      await Deno.writeFile(path, await new Blob([content]).bytes());
    }
    await this.#handOver(this.local(WORK));
  }

  /** Makes a pseudo-terminal that the test has made a COM port, until the result is disposed of. */
  plug(port: string, terminal: string): Disposable {
    if (!/^\/dev\/pts\/\d+$/.test(terminal)) throw new Error(`${terminal} is no pseudo-terminal`);
    if (isRoot) Deno.chownSync(terminal, NOBODY, null);
    const link = join(this.#devices, port.toLowerCase());
    Deno.symlinkSync(terminal, link);
    return { [Symbol.dispose]: () => Deno.removeSync(link) };
  }

  spawn(command: string[], { cwd = WORK, env }: WineOptions = {}): Deno.ChildProcess {
    const piped = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const signal = AbortSignal.timeout(COMMAND_MILLISECONDS);
    return this.#command([WINE, ...command], { cwd: this.local(cwd), env, signal, ...piped })
      .spawn();
  }

  run(command: string[], options: WineOptions & { input?: string } = {}) {
    return finish(this.spawn(command, options), options.input);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // This ends the processes of this prefix, and no others.
    await this.#quietly(SERVER, "-k");
    await this.#quietly(SERVER, "-w");
    if (!this.#kept) Deno.removeSync(this.#folder, { recursive: true });
  }

  async #copyCheckout(): Promise<void> {
    const files = await runProgram("git", ["ls-files", "-zco", "--exclude-standard"], ROOT);
    for (const folder of [CHECKOUT, WORK]) {
      rmSync(this.local(folder), { recursive: true, force: true });
      Deno.mkdirSync(this.local(folder));
    }
    for (const file of files.split("\0").filter((file) => file && existsSync(join(ROOT, file)))) {
      cpSync(join(ROOT, file), join(this.local(CHECKOUT), file));
    }
    // Fetched from here, so that no command under Wine waits for a download.
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["install", "--frozen", "--quiet", "--os", "win32", "--arch", "x64"],
      cwd: this.local(CHECKOUT),
      env: { DENO_DIR: this.local("C:\\cache") },
    }).output();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    await this.#handOver(this.#folder);
  }

  /** Root runs Wine as `nobody`, who may open none of this machine's own devices. */
  #command(words: string[], options: Deno.CommandOptions): Deno.Command {
    const asNobody = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"];
    const [program, ...args] = [...isRoot ? asNobody : [], ...words];
    const env = {
      PATH: "/usr/bin:/bin",
      LANG: "C.UTF-8",
      HOME: this.#folder,
      WINEPREFIX: this.#prefix,
      WINEPATH: "C:\\bin",
      WINEDEBUG: "-all",
      WINEDLLOVERRIDES: "mscoree=;mshtml=;winedbg.exe=d;winemenubuilder.exe=d",
      DENO_DIR: "C:\\cache",
      DENO_NO_UPDATE_CHECK: "1",
      NO_COLOR: "1",
      ...options.env,
    };
    return new Deno.Command(program, { cwd: this.#folder, ...options, args, env, clearEnv: true });
  }

  /** Wine's services outlive the command that starts them, and would hold a pipe open. */
  async #quietly(...words: string[]): Promise<void> {
    await this.#command(words, { stdin: "null", stdout: "null", stderr: "null" }).spawn().status;
  }

  async #handOver(folder: string): Promise<void> {
    if (isRoot) await runProgram("chown", ["-hR", `${NOBODY}:${NOBODY}`, folder]);
  }

  async #boot(): Promise<void> {
    const isNew = !existsSync(this.#devices);
    Deno.mkdirSync(this.#prefix, { recursive: true });
    await this.#handOver(this.#folder);
    // At each start of its server, Wine links this machine's own ports. So it starts only once.
    await this.#quietly(SERVER, "-p");
    await this.#quietly(WINE, "wineboot", ...isNew ? ["-i"] : []);
    if (isNew) await this.#quietly(WINE, "winecfg", "-v", "win10");
    for (const { name } of [...Deno.readDirSync(this.#devices)]) {
      const link = join(this.#devices, name);
      if (Deno.readLinkSync(link).startsWith("/dev/")) Deno.removeSync(link);
    }
  }

  /** Takes one file from an npm package. */
  async #fetch(spec: string, file: string, to: string): Promise<void> {
    if (existsSync(this.local(to))) return;
    const folder = join(this.local(to), "..");
    Deno.mkdirSync(folder, { recursive: true });
    const archive = (await runProgram("npm", ["pack", "--silent", spec], folder)).trim();
    await runProgram("tar", ["xf", archive, "--strip-components=1", `package/${file}`], folder);
    Deno.removeSync(join(folder, archive));
    Deno.renameSync(join(folder, file), this.local(to));
  }

  async #install(): Promise<void> {
    const esbuild = `C:\\cache\\dl\\esbuild-${ESBUILD}-1\\esbuild-win32-x64.exe`;
    await Promise.all([
      this.#fetch(`@deno/win32-x64@${Deno.version.deno}`, "deno.exe", DENO),
      this.#fetch(`@esbuild/win32-x64@${ESBUILD}`, "esbuild.exe", esbuild),
    ]);
    const shim = this.local("C:\\bin\\bcryptprimitives.dll");
    const compile = (...args: string[]) => runProgram(COMPILER, args, import.meta.dirname);
    await compile("shim.c", "-shared", "-ladvapi32", "-o", shim);
    await compile("console.c", "-o", this.local("C:\\bin\\console.exe"));
    Deno.copyFileSync(shim, this.local("C:\\windows\\system32\\bcryptprimitives.dll"));
  }
}
