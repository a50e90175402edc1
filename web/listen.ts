import { hostname, networkInterfaces } from "node:os";
import type { Access } from "../components/context.ts";

export const DEFAULT_PORT = 8417;
const PORTS_TRIED = 50;
const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];
const EVERY_ADDRESS = ["0.0.0.0", "[::]"];

export interface Address {
  /** The loopback address by default. Any other makes the link carry a token. */
  readonly host?: string;
  /** By default the first free one from `DEFAULT_PORT` on. */
  readonly port?: number;
}

/** A name or an address as a URL spells it. */
function inUrl(host: string): string {
  const bracketed = host.includes(":") && !host.startsWith("[") ? `[${host}]` : host;
  return URL.parse(`http://${bracketed}`)?.hostname ?? host;
}

export function accessFor({ host = LOOPBACK[0] }: Address): Access {
  const name = inUrl(host);
  if (LOOPBACK.includes(name)) return { hosts: LOOPBACK, token: null };
  const ownNames = () => [
    hostname(),
    `${hostname()}.local`,
    ...Object.values(networkInterfaces()).flatMap((all) => all ?? []).map((one) => one.address),
  ];
  const others = EVERY_ADDRESS.includes(name) ? ownNames().map(inUrl) : [];
  return { hosts: [name, ...others, ...LOOPBACK], token: crypto.randomUUID().replaceAll("-", "") };
}

/** Serves, and returns the link to print. An error's message is for the user. */
export function listen(
  { host = LOOPBACK[0], port }: Address,
  { token }: Access,
  handler: (request: Request) => Response | Promise<Response>,
): string {
  const name = inUrl(host);
  for (let tried = 0;; tried++) {
    const candidate = port ?? (tried < PORTS_TRIED ? DEFAULT_PORT + tried : 0);
    try {
      const options = { hostname: name.replace(/[[\]]/g, ""), port: candidate, onListen() {} };
      const { addr } = Deno.serve(options, handler);
      const shown = EVERY_ADDRESS.includes(name) ? inUrl(hostname()) : name;
      return `http://${shown}:${addr.port}/${token ? `?token=${token}` : ""}`;
    } catch (error) {
      const busy = error instanceof Deno.errors.AddrInUse;
      if (busy && port === undefined && candidate !== 0) continue;
      const why = busy
        ? "the port is in use\nChoose another --port, or leave it out for the next free one."
        : error instanceof Deno.errors.PermissionDenied
        ? "permission denied\nChoose a --port above 1023."
        : "that is no address of this machine\nCheck --host.";
      throw new Error(`Cannot serve the dashboard on ${name}:${candidate}: ${why}`);
    }
  }
}
