// Names the cause of a slow or lossy link, with the fix.
import { bitsPerFrame, type LineSettings } from "../links/line.ts";
import { describeHolders, holdersOf, MODEM_MANAGER_FIX } from "../links/port_problems.ts";
import type { DamageProfile } from "./checker.ts";
import { patternAt } from "./pattern.ts";
import type { LinkResult } from "./result.ts";
import type { RunCounts } from "./run_counts.ts";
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
    ? `The rate is ${((share - 1) * 100).toFixed(1)}% above the line's limit at ${baud} baud: ` +
      "the UART's divider probably rounds the baud rate up."
    : `The rate is above the line's limit at ${baud} baud: this link ignores the baud rate, ` +
      "as native USB (CDC) and pseudo-terminals do.";
  return { share: null, notes: [note] };
}

/** Another program on the port, from stray `text` that was heard and from who has it open. */
export function interferenceNotes(device: string, text: string): string[] {
  const holders = device.includes("/") ? holdersOf(device) : [];
  const others = holders.filter(({ pid, ownsTerminal }) => pid !== Deno.pid && !ownsTerminal);
  if (/AT[ -~]{0,20}\r/.test(text) || others.some(({ name }) => name === "ModemManager")) {
    return [`ModemManager seems to be probing the port with AT commands. ${MODEM_MANAGER_FIX}`];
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
    `0x11 and 0x13 vanish or appear: that is software flow control. ${FLOW_CONTROL_FIX}`,
    singlesOut(CR, LF) &&
    "0x0D or 0x0A is changed, dropped or added: that is newline translation. " +
      "Put the far end's port in raw (binary) mode.",
    singlesOut(IAC) &&
    "0xFF vanishes or is doubled: the bridge speaks Telnet. Use rfc2217://, or make it raw.",
    stripped >= 8 && stripped >= corrupted * 0.8 &&
    "The top bit of each byte is cleared: something carries only 7 data bits. " +
      "Set both ends to 8, or use --data-bits 7.",
  ].filter((note) => note !== false);
}

/** Whether the answers stopped just where an XOFF was sent. */
function stoppedByXoff({ ended, lastHeard }: RunCounts): boolean {
  if (ended !== "silent" || lastHeard === undefined) return false;
  return patternAt(Math.max(0, lastHeard - 2), 6).includes(XOFF);
}

function damageNotes(result: LinkResult, tally: RunCounts): string[] {
  const { lost, corrupted, extra, window } = result, { profile, overrunAt } = tally;
  if (!(lost + corrupted + extra > 0)) return [];
  const notes = [
    ...profile ? valueNotes(profile, corrupted) : [],
    ...interferenceNotes(result.device, profile?.extraText ?? ""),
  ];
  if (stoppedByXoff(tally)) {
    notes.push(
      `It fell silent just at a 0x13, which suggests software flow control. ${FLOW_CONTROL_FIX}`,
    );
  }
  if (overrunAt !== undefined) {
    notes.push(
      `The far end's receive buffer overruns: it loses bytes with ${overrunAt} in flight, ` +
        `and none with ${window}. Use --window ${window}, or RTS/CTS.`,
    );
  }
  if (notes.length > 0 || result.ended === "silent") return notes;
  const [text] = /[ -~]{6,40}(?=[\r\n])/.exec(profile?.extraText ?? "") ?? [];
  if (text) {
    return [
      `The far end adds text such as ${JSON.stringify(text)}: turn its logging off, ` +
      "or, if that is its greeting, find out why it resets.",
    ];
  }
  if (corrupted + extra > lost) {
    return ["Bytes are changed or added: suspect noise, a long cable, or baud rates that differ."];
  }
  const inFlight = window ?? result.packet ?? 0;
  return [
    inFlight > SAFE_WINDOW && result.mode !== "receive"
      ? "Bytes are lost. If the far end's receive buffer overruns, " +
        `--${window ? "window" : "packet"} ${SAFE_WINDOW} ends that.`
      : "Bytes are lost with few in flight: suspect the cable, or a far end that masks " +
        "interrupts, as WS2812 output does.",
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
    "Round trips sit at 16 ms, 62 a second: that is an FTDI adapter's latency_timer. " +
    `Lower it: echo 1 | sudo tee /sys/bus/usb-serial/devices/${port}/latency_timer`,
  ];
}

function slownessNotes(
  { lineShare, window, bytesPerSecond, ended, seconds }: LinkResult,
  roundTrip: number,
): string[] {
  if (lineShare === null || lineShare > 0.8 || !window || ended !== "complete") return [];
  if (seconds < 10 * roundTrip) {
    return ["The run is too short to show the link's rate: its delay takes much of the time."];
  }
  return window / bytesPerSecond < 2 * roundTrip
    ? [`The line waits for answers: ${window} bytes in flight are too few for its round trip.`]
    : [
      "The line is not kept busy: the far end, or something between, is slower than the baud rate.",
    ];
}

export function diagnose(
  result: LinkResult,
  tally: RunCounts,
  { line, roundTrip }: { line: LineSettings; roundTrip: number },
): string[] {
  if (!result.confirmed) {
    return [
      "Unconfirmed: nothing answered, so this is how fast the system took the bytes, not how " +
      "fast they arrived, or whether. An echo or gridbench's firmware confirms them.",
    ];
  }
  const damage = damageNotes(result, tally);
  return [
    ...damage,
    ...latencyNotes(result, line),
    ...damage.length > 0 ? [] : slownessNotes(result, roundTrip),
  ];
}
