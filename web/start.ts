import { InputError } from "../base/errors.ts";
import type { Watcher } from "../runner/run_scenario.ts";
import { Mailbox } from "./live/mailbox.ts";
import { Feed, type FeedOptions } from "./live/script/feed.ts";
import type { ServerMessage, ServerSettings } from "./server.worker.ts";

export type DashboardSettings = FeedOptions & Partial<Omit<ServerSettings, "mailbox">>;

/** Follows scenarios, and plots a benchmark that runs outside one. */
export interface DashboardWatcher extends Watcher, Pick<Feed, "plot"> {}

export interface RunningDashboard {
  readonly url: string;
  /** Give it to `runScenario`, or call `begin` with a bench of your own. */
  readonly watcher: DashboardWatcher;
  close(): void;
}

/** Serves the dashboard from a worker, and resolves when it listens. */
export async function startDashboard(settings: DashboardSettings = {}): Promise<RunningDashboard> {
  const { host, port, font = null, project = Deno.cwd() } = settings;
  const { servedBy = "builtin", passInterrupt = false, named = [] } = settings;
  const mailbox = new Mailbox();
  const worker = new Worker(new URL("./server.worker.ts", import.meta.url), { type: "module" });
  const listening = Promise.withResolvers<string>();
  worker.postMessage(
    {
      host,
      port,
      font,
      project,
      named,
      servedBy,
      passInterrupt,
      mailbox: mailbox.memory,
    } satisfies ServerSettings,
  );
  const feed = new Feed(mailbox, (bulletin) => worker.postMessage(bulletin), settings);
  const close = () => {
    feed.stop();
    worker.terminate();
  };
  worker.onmessage = ({ data }: MessageEvent<ServerMessage>) => {
    if (data === "mail") return feed.checkMail();
    if ("url" in data) return listening.resolve(data.url);
    close();
    listening.reject(new InputError(data.failure));
  };
  return {
    url: await listening.promise,
    watcher: {
      begin: (name, bench) => feed.begin(name, bench),
      end: (result) => feed.end(result),
      plot: feed.plot,
    },
    close,
  };
}
