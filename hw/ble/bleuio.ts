// The BleuIO dongle's AT commands: scanning, and its maker's throughput measurement.
import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { Link } from "../links/link.ts";
import {
  type AcknowledgedResult,
  ERROR_LINE,
  sendPackets,
  SIZE_KEYS,
  toPlan,
  toTimeout,
  type TransferSize,
} from "./acknowledged.ts";
import { Dialogue, type Expectation, type LineTest } from "./dialogue.ts";

export const BLEUIO_BAUD = 115_200;

/** Where to write through a BleuIO dongle, and how much. */
export interface BleBenchOptions extends TransferSize {
  /** "40:48:FD:E5:2D:05", with "[1]" before it for a random address. */
  readonly peer: string;
  /** The characteristic: hexadecimal text such as "0011", or a number. */
  readonly handle: string | number;
  /** The default is 15 s. */
  readonly connectTimeout?: Duration;
}

/** What `scanBle` takes. */
export interface BleScanOptions {
  /** Rounded up to whole seconds. The default is 5 s. */
  readonly duration?: Duration;
  /** For each answer, beyond the scan's own time. */
  readonly timeout?: Duration;
  /** Ends the scan early. */
  readonly signal?: AbortSignal;
}

/** A device that advertised during a scan. */
export interface BlePeer {
  /** As `peer` takes it, such as "[1]40:48:FD:E5:2D:05". */
  readonly address: string;
  /** In dBm. */
  readonly rssi: number;
  /** Null where it advertised none. */
  readonly name: string | null;
}

/** The figures of a transfer through a BleuIO dongle. */
export interface BleResult extends AcknowledgedResult {
  /** Its address, with its type in front: "[0]40:48:FD:E5:2D:05". */
  readonly peer: string;
  /** Four hexadecimal digits. */
  readonly handle: string;
  /** What the figures do not prove, and what went wrong afterwards. */
  readonly notes: string[];
}

/** The MTU of 247, less a write's opcode and handle. */
const LONGEST_PACKET = 244;
const DEFAULT_CONNECT_TIMEOUT = 15, DEFAULT_SCAN_SECONDS = 5, LONGEST_SCAN_SECONDS = 3600;
const UNDO_SECONDS = 0.2, GREETING_REPEAT_SECONDS = 0.75;
const MOST_PEERS = 10_000;
const DISCONNECTED = "DISCONNECTED.";
const SCAN_LINE =
  /^\[\d+\] Device: (\[\d\](?:[\da-f]{2}:){5}[\da-f]{2})\s+RSSI: (-?\d{1,3})\b(?:\s*\((.*)\))?/i;

function toAddress(peer: string): string {
  const [, type = "0", mac] = /^(?:\[([01])\])?((?:[\da-f]{2}[:-]?){5}[\da-f]{2})$/i
    .exec(String(peer).trim()) ?? [];
  if (mac) return `[${type}]${mac.toUpperCase().match(/[\dA-F]{2}/g)!.join(":")}`;
  throw new UsageError(
    `Cannot use ${JSON.stringify(peer)} as a peer\n` +
      "Write it like 40:48:FD:E5:2D:05, with [1] before a random address; --scan lists them.",
  );
}

function toHandle(handle: string | number): string {
  const text = typeof handle === "number" ? handle.toString(16) : String(handle).trim();
  const [, digits = "0"] = /^(?:0x)?([\da-f]{1,4})$/i.exec(text) ?? [];
  if (parseInt(digits, 16) > 0) return digits.toUpperCase().padStart(4, "0");
  throw new UsageError(
    `Cannot use ${JSON.stringify(handle)} as a handle\nGive it in hexadecimal, from 0001 to FFFF.`,
  );
}

/** Checks a benchmark's options, before the dongle is touched. */
export function toBlePlan(options: BleBenchOptions) {
  const keys = [...SIZE_KEYS, "peer", "handle", "connectTimeout"];
  checkOptions("the BLE benchmark", options, keys);
  return {
    peer: toAddress(options.peer),
    handle: toHandle(options.handle),
    connectTimeout: toTimeout(options.connectTimeout ?? DEFAULT_CONNECT_TIMEOUT),
    size: { ...toPlan(options, LONGEST_PACKET), signal: options.signal },
  };
}

/**
 * A step that must work. An interruption is no error: the caller looks at its signal. `undo` is the
 * command that stops a step which the dongle would otherwise go on with.
 */
async function demand(
  dialogue: Dialogue,
  command: string,
  expected: Expectation,
  { what, advice, undo }: { what: string; advice: string; undo?: string },
): Promise<void> {
  if (expected.signal?.aborted) return;
  const failure = await dialogue.ask(`${command}\r`, { refusal: ERROR_LINE, ...expected });
  if (!failure) return;
  if (undo && (failure.ended === "silent" || failure.ended === "interrupted")) {
    await dialogue.ask(`${undo}\r`, { answer: /./, timeout: UNDO_SECONDS });
  }
  if (failure.ended === "interrupted") return;
  const { link: { name } } = dialogue;
  throw new DeviceError(`Cannot ${what} ${name}: after ${command}, ${failure.why}\n${advice}`);
}

async function prepare(link: Link, timeout: number, signal?: AbortSignal): Promise<Dialogue> {
  const dialogue = new Dialogue(link);
  await dialogue.drain();
  // The maker's Python library leaves the dongle answering in JSON. Any answer will do, or none: a
  // dongle that is still starting is not in that mode, and an old one does not know the command.
  const plainMode = { answer: /^(?!ATV0$)./, timeout: UNDO_SECONDS, signal };
  if (!signal?.aborted) await dialogue.ask("ATV0\r", plainMode);
  const words = {
    what: "set up",
    advice: "Check that it is a BleuIO dongle. Plugging it in again ends a scan or a connection.",
  };
  // An ERROR may be the late answer to ATV0.
  const greeting = {
    answer: "ECHO OFF",
    refusal: undefined,
    repeatSeconds: GREETING_REPEAT_SECONDS,
  };
  await demand(dialogue, "ATE0", { ...greeting, timeout, signal }, words);
  await demand(dialogue, "AT+DUAL", { answer: "OK", timeout, signal }, words);
  return dialogue;
}

export async function scanForPeers(link: Link, options: BleScanOptions = {}): Promise<BlePeer[]> {
  checkOptions("the BLE scan", options, ["duration", "timeout", "signal"]);
  const seconds = Math.ceil(toSeconds(options.duration ?? DEFAULT_SCAN_SECONDS));
  if (seconds < 1 || seconds > LONGEST_SCAN_SECONDS) {
    throw new UsageError(`Cannot scan for ${seconds} s\nGive from 1s to 1h.`);
  }
  const { signal } = options, { timeout } = toPlan(options);
  const peers = new Map<string, BlePeer>();
  const onOther = (line: string) => {
    const [, found, rssi, name] = SCAN_LINE.exec(line) ?? [];
    const address = found?.toUpperCase(), known = peers.get(address);
    if (!address || !known && peers.size === MOST_PEERS) return;
    peers.set(address, { address, rssi: +rssi, name: name?.slice(0, 248) ?? known?.name ?? null });
  };
  await demand(
    await prepare(link, timeout, signal),
    `AT+GAPSCAN=${seconds}`,
    { answer: "SCAN COMPLETE", timeout: seconds + timeout, signal, onOther },
    { what: "scan with", advice: "Plug the dongle in again." },
  );
  return [...peers.values()].sort((a, b) => b.rssi - a.rssi);
}

/**
 * A write is announced before it completes, so a completion without a new announcement repeats an
 * old one, and would double the rate. A dongle that announces nothing is taken at its word.
 */
function completionOfLastWrite(completion: RegExp): LineTest {
  let spent = false, announces = false;
  return (line) => {
    if (line.startsWith("DATA WRITTEN")) [spent, announces] = [false, true];
    if (spent || !completion.test(line)) return false;
    spent = announces;
    return true;
  };
}

/** `benchmarkBle`, which gives the result also where the device cut the transfer short. */
export async function measureBle(link: Link, options: BleBenchOptions): Promise<BleResult> {
  const { peer, handle, connectTimeout, size, size: { timeout, signal } } = toBlePlan(
    options ?? {},
  );
  const dialogue = await prepare(link, timeout, signal);
  await demand(
    dialogue,
    `AT+GAPCONNECT=${peer}`,
    { answer: "CONNECTED.", disconnect: DISCONNECTED, timeout: connectTimeout, signal },
    {
      what: "connect through",
      undo: "AT+CANCELCONNECT",
      advice:
        "Check with --scan that the peer advertises, and give its address with its [0] or [1].",
    },
  );
  const connected = !signal?.aborted;
  // The dongle also writes to other handles by itself, to turn notifications on.
  const completed = `^handle_evt_gattc_write_completed:.* handle=${handle} status=`;
  const result = await sendPackets(dialogue, {
    ...size,
    command: (payload) => `AT+GATTCWRITEWR=${handle} ${payload}\r`,
    acknowledgement: completionOfLastWrite(new RegExp(`${completed}0+$`, "i")),
    refusal: new RegExp(`${ERROR_LINE.source}|${completed}(?!0+$)`, "i"),
    disconnect: DISCONNECTED,
  });
  const failure = connected && result.ended !== "disconnected" &&
    await dialogue.ask("AT+GAPDISCONNECT\r", {
      answer: DISCONNECTED,
      refusal: ERROR_LINE,
      timeout,
    });
  const notes = [
    "The dongle confirms each write without response; only the peer can check what arrived.",
    ...failure
      ? [`The dongle may still be connected: after AT+GAPDISCONNECT, ${failure.why}.`]
      : [],
  ];
  return { ...result, peer, handle, notes };
}
