import { Buffer } from "node:buffer";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { wallClock } from "./clock.ts";
import { BOOTLOADER_BAUD, changeLine, type LineSettings, PLAIN_BAUD } from "./line.ts";
import type { Link } from "./link.ts";
import { checkBytes, checkHeartbeat, checkRead, closedError, NO_BYTES } from "./link_checks.ts";
import { escape, GREETING, portCommands, TelnetReader } from "./rfc2217.ts";
import { SocketThread } from "./socket_thread.ts";

const CONNECT_SECONDS = 8;
const ANSWER_SECONDS = 3;
/** A port divides its clock, so it may answer with a rate this near to the one that was asked. */
const BAUD_TOLERANCE = 0.03;

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "its name could not be looked up",
  EHOSTUNREACH: "the host cannot be reached",
  ENETUNREACH: "the network cannot be reached",
};

/** A serial port on another machine, behind a bridge such as ser2net. */
class NetworkLink implements Link {
  readonly clock = wallClock;
  readonly fixedLine: boolean;
  readonly #socket: SocketThread;
  readonly #telnet: TelnetReader | undefined;
  #arrived: Uint8Array[] = [];
  #closing: Promise<void> | undefined;
  #toldGone = false;
  #used = false;

  constructor(readonly name: string, { host, port, telnet }: Address, public line: LineSettings) {
    const socket = this.#socket = new SocketThread(host, port);
    this.fixedLine = !telnet;
    if (telnet) this.#telnet = new TelnetReader((bytes) => socket.write(bytes));
    socket.onData = (bytes) => {
      const data = this.#closing ? NO_BYTES : this.#telnet?.push(bytes) ?? bytes;
      socket.consumed(bytes.length - data.length);
      if (data.length > 0) this.#arrived.push(data);
    };
  }

  async connect(): Promise<void> {
    const socket = this.#socket, telnet = this.#telnet;
    await socket.until(() => socket.connected, CONNECT_SECONDS);
    if (!socket.connected) {
      const code = socket.ended?.code ?? `no answer in ${CONNECT_SECONDS} s`;
      throw new DeviceError(
        `Cannot reach ${this.name}: ${REASONS[code] ?? code}\n` +
          "Check the address, and that the bridge (such as ser2net) is running.",
      );
    }
    if (!telnet) return;
    await socket.write(GREETING);
    await socket.until(() => telnet.comPort !== undefined, ANSWER_SECONDS);
    if (!telnet.comPort && !socket.ended) {
      throw new DeviceError(
        `Cannot open ${this.name}: the server does not speak RFC 2217\n` +
          "Use tcp:// for a raw bridge, or give ser2net the accepter telnet(rfc2217),tcp,PORT.",
      );
    }
    await this.#setPort(telnet, this.line);
  }

  async configure(changes: Partial<LineSettings>): Promise<void> {
    const line = changeLine(this.line, changes);
    if (this.#closing) throw closedError(this.name);
    this.#used ||= line.baud !== this.line.baud;
    if (this.#telnet) await this.#setPort(this.#telnet, line, this.line);
    this.line = line;
  }

  async write(bytes: Uint8Array): Promise<void> {
    checkBytes(bytes);
    this.#used = true;
    if (this.#closing || !await this.#socket.write(this.#encode(bytes))) throw this.#gone();
  }

  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    checkRead(timeoutSeconds, signal);
    this.#used = true;
    await this.#socket.until(() => this.#arrived.length > 0, timeoutSeconds, signal);
    if (this.#closing || (this.#socket.ended && this.#arrived.length === 0)) throw this.#gone();
    const chunks = this.#arrived.splice(0);
    const bytes = chunks.length === 1 ? chunks[0] : new Uint8Array(Buffer.concat(chunks));
    this.#socket.consumed(bytes.length);
    return bytes;
  }

  heartbeat(byte: number, everySeconds: number): () => void {
    checkHeartbeat(byte, everySeconds);
    if (this.#closing) throw closedError(this.name);
    return this.#socket.heartbeat(this.#encode(Uint8Array.of(byte)), everySeconds);
  }

  checkPresent(): void {
    if (this.#socket.ended && !this.#toldGone && !this.#closing) throw this.#gone();
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  /** Opening a port at 1,200 baud only to close it is how a script asks for the bootloader. */
  #close(): Promise<void> {
    if (this.#telnet && this.#used && this.line.baud === BOOTLOADER_BAUD) {
      const commands = portCommands({ ...this.line, baud: PLAIN_BAUD }, this.line);
      for (const { bytes } of commands) this.#socket.write(bytes);
    }
    return this.#socket.close();
  }

  #encode(bytes: Uint8Array): Uint8Array {
    return this.#telnet ? escape(bytes) : bytes;
  }

  async #setPort(telnet: TelnetReader, line: LineSettings, before?: LineSettings): Promise<void> {
    const commands = portCommands(line, before);
    const awaited = commands.filter(({ answered }) => answered);
    telnet.answers.clear();
    const written = commands.map(({ bytes }) => this.#socket.write(bytes));
    const done = () => awaited.every(({ id }) => telnet.answers.has(id));
    await this.#socket.until(done, ANSWER_SECONDS);
    if (this.#socket.ended) throw this.#gone();
    for (const { setting, id, value } of awaited) {
      const answer = telnet.answers.get(id);
      if (answer !== undefined && Math.abs(answer / value - 1) <= BAUD_TOLERANCE) continue;
      const why = answer === undefined ? "the server did not answer" : "the server refused it";
      throw new DeviceError(`Cannot set ${setting} to ${line[setting]} on ${this.name}: ${why}`);
    }
    await Promise.all(written);
  }

  #gone(): DeviceError {
    if (this.#closing) return closedError(this.name);
    this.#toldGone = true;
    return new DeviceError(
      `Lost ${this.name}: the bridge closed the connection\n` +
        "Its port may be unplugged, or in use by another client.",
    );
  }
}

interface Address {
  readonly host: string;
  readonly port: number;
  readonly telnet: boolean;
}

export function parseAddress(device: string): Address {
  const [, scheme, name, ipv6, digits] =
    /^(tcp|rfc2217):\/\/(?:([\p{L}\d_.-]+)|\[([\da-f:.]+)\]):(\d+)\/?$/iu.exec(device) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65_535)) {
    throw new UsageError(
      `Cannot use ${device} as an address\nWrite it like tcp://HOST:PORT or rfc2217://HOST:PORT.`,
    );
  }
  return { host: name ?? ipv6, port, telnet: scheme.toLowerCase() === "rfc2217" };
}

export async function openNetworkLink(device: string, line: LineSettings): Promise<Link> {
  const link = new NetworkLink(device, parseAddress(device), line);
  await link.connect().catch(async (error) => {
    await link.close();
    throw error;
  });
  return link;
}
