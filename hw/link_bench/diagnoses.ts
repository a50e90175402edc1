// Explains a slow or lossy link: what was seen, then what may cause it, then the fix.
import { counted, percent, withPrefix } from "../../base/format.ts";
import { bitsPerFrame, type LineSettings } from "../links/line.ts";
import { describeHolders, holdersOf, MODEM_MANAGER_FIX } from "../links/port_problems.ts";
import type { DamageProfile } from "./checker.ts";
import { patternAt } from "./pattern.ts";
import type { LinkResult } from "./result.ts";
import { type RunCounts, USB_PACKET } from "./run_counts.ts";
import { SAFE_WINDOW } from "./window.ts";

const XON = 0x11, XOFF = 0x13, CR = 0x0d, LF = 0x0a, IAC = 0xff;
const FLOW_CONTROL_FIX = "Turn XON/XOFF off in the far end, and in any adapter or bridge between.";
/** Above the limit by this much is a divider's rounding, as 58,824 for 57,600; more is no UART. */
const DIVIDER_ERROR = 1.04;
const MEASURING_ERROR = 1.005;

/** The share of the line's limit, which is never shown as over 100%, and a note where it was. */
export function judgeRate(
  { bytesPerSecond, bytesReceived, seconds }: RunCounts,
  limit: number,
  baud: number,
): { share: number | null; notes: string[] } {
  const share = bytesPerSecond / limit;
  // A hiccup of the host can raise the rate after the warm-up a little, but never the whole run's.
  const hiccup = share <= DIVIDER_ERROR && bytesReceived / seconds <= limit;
  if (share <= MEASURING_ERROR || hiccup) return { share: Math.min(1, share), notes: [] };
  const note = share <= DIVIDER_ERROR
    ? `The rate is ${((share - 1) * 100).toFixed(1)}% above the line's limit at ${baud} baud. ` +
      "The UART's divider probably rounds the baud rate up."
    : `The rate is above the line's limit at ${baud} baud. This link probably ignores the ` +
      "baud rate, as native USB (CDC) and pseudo-terminals do.";
  return { share: null, notes: [note] };
}

/** Another program on the port, from stray `text` that was heard and from who has it open. */
export function interferenceNotes(device: string, text: string): string[] {
  const holders = device.includes("/") ? holdersOf(device) : [];
  const others = holders.filter(({ pid, ownsTerminal }) => pid !== Deno.pid && !ownsTerminal);
  if (others.some(({ name }) => name === "ModemManager")) {
    return [`The port is also open in ModemManager, which probes it. ${MODEM_MANAGER_FIX}`];
  }
  // Not within a word, as in "DATA" or "STATUS", nor at the start of one, as in "ATmega".
  const [command] = /(?<![\w ])AT([+&][A-Z][ -~]{0,20}|[EIZ]\d?)?(?=\r)/.exec(text) ?? [];
  if (command) {
    return [
      `The modem command ${JSON.stringify(command)} came, which we did not send. ` +
      `ModemManager may be probing the port. ${MODEM_MANAGER_FIX}`,
    ];
  }
  if (others.length === 0) return [];
  return [
    `The port is also open in ${describeHolders(others)}, which may take bytes: close it there.`,
  ];
}

/** Faults that single out a few byte values, far beyond those values' share of the pattern. */
function valueNotes({ harmed, added, stripped }: DamageProfile, corrupted: number): string[] {
  const faults = harmed.map((count, value) => count + added[value]);
  const total = faults.reduce((a, b) => a + b);
  const singlesOut = (...values: number[]) => {
    const count = values.reduce((sum, value) => sum + faults[value], 0);
    return count >= 3 && count >= total / 5;
  };
  return [
    singlesOut(XON, XOFF) &&
    `0x11 and 0x13 vanish or appear far more than other bytes. That points to software flow ` +
      `control. ${FLOW_CONTROL_FIX}`,
    singlesOut(CR, LF) &&
    "0x0D or 0x0A is changed, dropped or added far more than other bytes. That points to " +
      "newline translation. Put the far end's port in raw (binary) mode.",
    singlesOut(IAC) &&
    "0xFF vanishes or is doubled far more than other bytes. That points to a bridge that " +
      "speaks Telnet. Use rfc2217://, or make it raw.",
    stripped >= 8 && stripped >= corrupted * 0.8 &&
    "Most changed bytes have only lost their top bit. Something may carry only 7 data bits. " +
      "Set both ends to 8, or use --data-bits 7.",
  ].filter((note) => note !== false);
}

/** Whether the answers stopped just where an XOFF was sent. */
function stoppedByXoff({ ended, lastHeard }: RunCounts): boolean {
  if (ended !== "silent" || lastHeard === undefined) return false;
  return patternAt(Math.max(0, lastHeard - 2), 6).includes(XOFF);
}

const ZERO_LENGTH_PACKET = "Native USB firmware does that if it sends no zero-length packet " +
  "after a full one: the host then waits for the rest. Make it send one, or avoid such sizes.";

/** Answers that were not lost, but held back until more followed. */
function heldBackNotes({ late, packet }: LinkResult): string[] {
  if (!late || !packet) return [];
  const seen = `${counted(late, "answer")} of ${counted(packet, "byte")} came only after the ` +
    "next question had gone out.";
  const cause = packet % USB_PACKET === 0
    ? ZERO_LENGTH_PACKET
    : "The far end may wait for a full buffer, or have been busy for over half a second.";
  return [`${seen} ${cause}`];
}

/** What had no answer yet when the far end stopped. */
function silenceNotes(result: LinkResult, tally: RunCounts): string[] {
  const { unsent = 0, lastHeard = result.bytesSent } = tally;
  const unanswered = result.bytesSent - lastHeard;
  return [
    unsent > 0 &&
    `${counted(unsent, "byte")} never left this host, and count neither as sent nor as lost. ` +
      "The far end may have stopped reading, or flow control may hold the line.",
    result.ended === "silent" && unanswered > 0 &&
    `The last ${counted(unanswered, "byte")} got no answer, and count as lost. ` +
      "Some may still wait in a buffer on the way.",
    stoppedByXoff(tally) &&
    "It fell silent within a few bytes of a 0x13. If it does so again, that is software flow " +
      `control. ${FLOW_CONTROL_FIX}`,
  ].filter((note) => note !== false);
}

function lossNote(result: LinkResult, { lastHeard }: RunCounts): string {
  const { lost, window, packet, mode, bytesSent } = result, inFlight = window ?? packet ?? 0;
  if (lastHeard !== undefined && lost === bytesSent - lastHeard) {
    const cause = lost % USB_PACKET === 0
      ? ZERO_LENGTH_PACKET
      : "The far end may hold bytes back until a buffer is full, or have stopped just then.";
    return `Only the last ${counted(lost, "byte")} never came. ${cause}`;
  }
  const seen = `Bytes are lost with up to ${inFlight} in flight.`;
  return inFlight > SAFE_WINDOW && mode !== "receive"
    ? `${seen} The far end's receive buffer may be smaller than that; ` +
      `if so, --${window ? "window" : "packet"} ${SAFE_WINDOW} ends the losses.`
    : `${seen} The cause may be the cable, or a far end that masks interrupts, ` +
      "as WS2812 output does.";
}

function damageNotes(result: LinkResult, tally: RunCounts): string[] {
  const { lost, corrupted, extra, window } = result, { profile, overrunAt } = tally;
  if (!(lost + corrupted + extra > 0)) return [];
  const notes = [
    ...profile ? valueNotes(profile, corrupted) : [],
    ...interferenceNotes(result.device, profile?.extraText ?? ""),
  ];
  if (overrunAt !== undefined) {
    notes.push(
      `Bytes are lost with ${overrunAt} in flight, and none with ${window}, so the far end's ` +
        `receive buffer probably overruns. Use --window ${window}, or RTS/CTS.`,
    );
  }
  if (notes.length > 0 || result.ended === "silent") return notes;
  const [text] = /[ -~]{6,40}(?=[\r\n])/.exec(profile?.extraText ?? "") ?? [];
  if (text) {
    return [
      `The far end adds text such as ${JSON.stringify(text)}. If that is a log, turn it off; ` +
      "if it is a greeting, the board has reset.",
    ];
  }
  if (corrupted + extra <= lost) return [lossNote(result, tally)];
  return [
    "Bytes are changed or added, whatever their value. " +
    "The cause may be noise, a long cable, or baud rates that differ.",
  ];
}

function latencyNotes({ latency, packet, device }: LinkResult, line: LineSettings): string[] {
  if (!latency || latency.count < 5) return [];
  // Where the bytes' own time on the wire explains the figure, no timer is needed to.
  const onWire = (packet ?? 1) * bitsPerFrame(line) / line.baud;
  const plateau = latency.p50 > 0.0145 && latency.p50 < 0.0185 && latency.p90 < 1.4 * latency.p50;
  if (!plateau || onWire > 0.006) return [];
  const port = /ttyUSB\d+$/.exec(device)?.[0] ?? "ttyUSB0";
  return [
    `Round trips sit at ${withPrefix(latency.p50, "s", 3)}. If the adapter is an FTDI, ` +
    "that is its latency_timer of 16 ms. " +
    `On Linux, lower it: echo 1 | sudo tee /sys/bus/usb-serial/devices/${port}/latency_timer`,
  ];
}

function slownessNotes(
  { lineShare, window, bytesPerSecond, ended, seconds }: LinkResult,
  roundTrip: number,
): string[] {
  if (lineShare === null || lineShare > 0.8 || !window || ended !== "complete") return [];
  if (seconds < 10 * roundTrip) {
    return ["The run lasted under ten round trips, which is too short to show the link's rate."];
  }
  const seen = `The line is not kept busy: it carries ${percent(lineShare, 0)} of its limit.`;
  return window / bytesPerSecond < 2 * roundTrip
    ? [
      `${seen} ${window} bytes in flight are too few for a round trip of ${
        withPrefix(roundTrip, "s", 2)
      }.`,
    ]
    : [
      `${seen} The far end, this host or something between may be slower than the baud rate.`,
    ];
}

export function diagnose(
  result: LinkResult,
  tally: RunCounts,
  { line, roundTrip }: { line: LineSettings; roundTrip: number },
): string[] {
  // Listening explains its own stream. Only another reader on the port is to be added.
  if (result.mode === "listen") return interferenceNotes(result.device, "");
  if (!result.confirmed) {
    return [
      "Unconfirmed: no answer was checked, so this is how fast the system took the bytes, not how " +
      "fast they arrived, or whether. An echo or gridbench's firmware confirms them.",
    ];
  }
  const damage = damageNotes(result, tally);
  return [
    ...silenceNotes(result, tally),
    ...heldBackNotes(result),
    ...damage,
    ...latencyNotes(result, line),
    ...damage.length > 0 ? [] : slownessNotes(result, roundTrip),
  ];
}
