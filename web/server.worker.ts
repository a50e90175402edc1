// The dashboard's thread. It has one of its own so that a busy script never freezes the page.
import type { Host, HostState } from "../components/context.ts";
import { messageOf } from "../runner/faults.ts";
import { accessFor, type Address, listen } from "./listen.ts";
import type { Bulletin } from "./live/bulletin.ts";
import { Hub } from "./live/hub/hub.ts";
import { Mailbox } from "./live/mailbox.ts";
import { RunShelf } from "./run_shelf.ts";

export interface ServerSettings extends Address {
  readonly mailbox: SharedArrayBuffer;
  /** The folder that holds `.gridbench/`. */
  readonly project: string;
  /** The rule modules that a saved run's recording may be played with. */
  readonly named: readonly string[];
  readonly font: HostState["font"];
  /** The folder in `web/` whose `host.ts` serves the routes. */
  readonly servedBy: "builtin" | "fresh";
  /** Whether Ctrl-C should end a script that is paused, or never yields. */
  readonly passInterrupt: boolean;
}

export type ServerMessage = { url: string } | { failure: string } | "mail";

const tell = (message: ServerMessage) => self.postMessage(message);

async function serve(settings: ServerSettings): Promise<string> {
  const mailbox = new Mailbox(settings.mailbox);
  const hub = new Hub(mailbox, () => tell("mail"));
  self.onmessage = ({ data }: MessageEvent<Bulletin>) => hub.receive(data);
  if (settings.passInterrupt) {
    const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
    for (const signal of signals) {
      Deno.addSignalListener(signal, () => {
        mailbox.interrupt();
        tell("mail");
      });
    }
  }
  const { default: host }: { default: Host } = await import(
    new URL(`./${settings.servedBy}/host.ts`, import.meta.url).href
  );
  const access = accessFor(settings);
  const runs = new RunShelf(settings.project, settings.named);
  return listen(settings, access, await host({ access, hub, runs, font: settings.font }));
}

self.onmessage = ({ data }: MessageEvent<ServerSettings>) => {
  serve(data).then((url) => tell({ url }), (error) => tell({ failure: messageOf(error) }));
};
