// Starts commands that serve a dashboard, and talks to it as a tab does.
import type { LiveState, TabMessage } from "../../components/live/state.ts";
import { type CliOptions, readUntil, scratchFolder, startCli } from "./cli.ts";

export interface Served extends AsyncDisposable {
  readonly url: string;
  readonly child: Deno.ChildProcess;
  /** Sends Ctrl-C, and gives the exit code. */
  stop(): Promise<number>;
}

/** Runs a command on a port that the system picks, unless it names one. */
export async function serve(args: string[], options?: CliOptions): Promise<Served> {
  const child = startCli(args.includes("--port") ? args : [...args, "--port", "0"], options);
  const [, url] = await readUntil(child.stdout, /Dashboard: (\S+)\n/).catch(async (error) => {
    throw new Error(`${error.message}\n${await new Response(child.stderr).text()}`);
  });
  const stop = async () => {
    try {
      child.kill("SIGINT");
    } catch { /* It has ended by itself. */ }
    return (await child.status).code;
  };
  return { url, child, stop, [Symbol.asyncDispose]: async () => void await stop() };
}

/** Runs one scenario, given as the source of its body, with `--dashboard`. */
export function serveScript(body: string, args: string[] = []): Promise<Served> {
  const script = `import * as gridbench from "gridbench";
    gridbench.scenario("watched", async (bench) => { ${body} });`;
  const cwd = scratchFolder({ "script.ts": script });
  return serve(["run", "script.ts", "--dashboard", ...args], { cwd });
}

/** A body's last line, for a script that should stay up. */
export const FOR_EVER = 'for (;;) await bench.sleep("100ms");';

export function socketAddress(url: string): string {
  return new URL(`/api/live${new URL(url).search}`, url).href.replace("http", "ws");
}

/** A tab without a browser. */
export class SocketTab implements Disposable {
  readonly state = {} as LiveState;
  readonly socket: WebSocket;
  readonly closed: Promise<CloseEvent>;
  #changed = Promise.withResolvers<void>();

  constructor(url: string) {
    this.socket = new WebSocket(socketAddress(url));
    this.closed = new Promise((resolve) => this.socket.onclose = resolve);
    this.socket.onmessage = ({ data }) => {
      Object.assign(this.state, JSON.parse(data));
      this.#changed.resolve();
      this.#changed = Promise.withResolvers();
    };
  }

  send(message: TabMessage): void {
    this.socket.send(JSON.stringify(message));
  }

  async until(holds: (state: LiveState) => unknown = () => true): Promise<LiveState> {
    const signal = AbortSignal.timeout(60_000);
    const givenUp = new Promise((resolve) => signal.onabort = resolve);
    while (!this.state.run || !holds(this.state)) {
      if (signal.aborted) {
        const { run, notices, channels, game } = this.state;
        throw new Error(
          `Never held: ${holds}\n${JSON.stringify({ run, notices, channels, game })}`,
        );
      }
      await Promise.race([this.#changed.promise, givenUp]);
    }
    return this.state;
  }

  [Symbol.dispose](): void {
    this.socket.close();
  }
}
