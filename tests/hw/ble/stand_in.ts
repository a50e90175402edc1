// A stand-in for a BleuIO dongle on a pseudo-terminal, written from the maker's description of its
// commands. It cuts its output into random pieces. No radio is involved.
import { setImmediate as nextTask } from "node:timers/promises";
import { Rng } from "../../../core/generators/rng.ts";
import { ServedTerminal } from "../../../hw/emulator/served_terminal.ts";

export const PEER = "40:48:FD:E5:2D:05";
export const completion = (handle, status = 0) =>
  `handle_evt_gattc_write_completed: conn_idx=0000 handle=${handle} status=${status}`;

export function usualAnswer(command) {
  const [, handle, data] = /^AT\+GATTCWRITEWR=(\w{4}) (.+)$/.exec(command) ?? [];
  if (data) return [`DATA WRITTEN: ${data}`, completion(handle.toLowerCase())];
  if (/^AT\+GAPSCAN=\d+$/.test(command)) {
    return [
      "SCANNING...",
      "[01] Device: [1]d1:79:29:db:cb:cc  RSSI: -71 (Lamp \x1b[2J)",
      `[02] Device: [0]${PEER}  RSSI: -50`,
      "[03] Device: [1]D1:79:29:DB:CB:CC  RSSI: -70",
      "SCAN COMPLETE",
    ];
  }
  return {
    "ATE0": ["ATE0", "ECHO OFF"],
    "AT+DUAL": ["OK"],
    [`AT+GAPCONNECT=[0]${PEER}`]: ["Trying to connect...", "CONNECTED.", completion("000e")],
    "AT+GAPDISCONNECT": ["handle_evt_gap_disconnected: conn_idx=0000", "DISCONNECTED."],
  }[command] ?? ["ERROR"];
}

/** `override(command, writesSoFar)` gives other lines, "unplug", or undefined for the usual. */
export function standIn(override = (_command, _writes) => undefined, seed = 1) {
  const terminal = new ServedTerminal(), rng = new Rng(seed);
  const commands = [], overlapped = [];
  let closed = false, input = "", writes = 0;
  const listen = () => input += new TextDecoder().decode(terminal.read(4096));

  async function say(command, lines) {
    let bytes = new TextEncoder().encode(lines.map((line) => `\r\n${line}\r\n`).join(""));
    while (bytes.length > 0 && !closed) {
      // The last line is complete at its CR, which leaves one byte.
      if (listen() && bytes.length > 1 && command.includes("WRITE")) overlapped.push(command);
      bytes = bytes.subarray(terminal.write(bytes.subarray(0, rng.int(1, 24))));
      await nextTask();
    }
  }

  const serving = (async () => {
    while (!closed) {
      const end = listen().indexOf("\r");
      if (end < 0) {
        await terminal.waitForInput(20);
        continue;
      }
      const command = input.slice(0, end);
      input = input.slice(end + 1);
      commands.push(command);
      const lines = override(command, writes) ?? usualAnswer(command);
      if (lines === "unplug") break;
      if (command.includes("WRITE")) writes++;
      await say(command, lines);
    }
    terminal.close();
  })();

  return {
    path: terminal.path,
    commands,
    /** Writes during whose answer the next command came. */
    overlapped,
    [Symbol.asyncDispose]() {
      closed = true;
      return serving;
    },
  };
}
