// Traces of buses, drawn from their specifications.
import { join } from "@std/path";
import { toVcd } from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";

/** A trace of rows of levels, one character a step. A logic analyser at `rate` sees it. */
export function traceFrom(rows: Record<string, string>, step: number, rate = 1e9) {
  const seen = (steps) => Math.ceil(steps * step * rate - 1e-6) / rate;
  const channels = Object.entries(rows).map(([name, levels]) => ({
    name,
    initial: levels[0] === "1",
    edges: [...levels].flatMap((level, at) => at > 0 && level !== levels[at - 1] ? seen(at) : []),
  }));
  const end = seen(Object.values(rows)[0].length);
  return { clock: "capture" as const, resolution: 1 / rate, start: 0, end, channels };
}

export const binary = (value: number, width = 8) => value.toString(2).padStart(width, "0");
const reversed = (text: string) => [...text].reverse().join("");
const stretched = (text: string, times: number) => text.replace(/./g, (c) => c.repeat(times));

/** `tail` is what follows the data bits: parity, stop bits and idle time. */
export const uartFrame = (value: number, tail = "1", width = 8) =>
  `0${reversed(binary(value, width))}${tail}`;

/** Two steps a bit. Each transfer is the bits of MOSI and of MISO. */
export function spiRows(mode: number, transfers: [string, string][]) {
  const idle = `${mode >> 1}`, pulse = mode === 0 || mode === 3 ? "01" : "10";
  const row = (rest, part) =>
    rest.repeat(40) + transfers.map((transfer) => part(transfer) + rest.repeat(40)).join("");
  return {
    SCK: row(idle, ([bits]) => idle + pulse.repeat(bits.length) + idle),
    MOSI: row("0", ([bits]) => `0${stretched(bits, 2)}0`),
    MISO: row("0", ([, bits]) => `0${stretched(bits, 2)}0`),
    CS: row("1", ([bits]) => "0".repeat(2 * bits.length + 2)),
  };
}

/** Four steps for each symbol: S is a start, P a stop, a space idle time, and 0 or 1 a bit. */
export function i2cRows(symbols: string) {
  const shapes = { S: ["0111", "1110"], P: ["0111", "0001"], " ": ["1111", "1111"] };
  const row = (line) =>
    [...` ${symbols} `].map((c) => (shapes[c] ?? ["0110", c.repeat(4)])[line]).join("");
  return { SCL: row(0), SDA: row(1) };
}

/** In steps of 50 ns: 400 ns high for a 0, 800 ns for a 1, and a space for a reset of 300 µs. */
export const ws2812Row = (bits: string) =>
  [...` ${bits} `].map((c) => c === " " ? "0".repeat(6000) : "1".repeat(8 + 8 * +c).padEnd(25, "0"))
    .join("");

/** The annotations that one of sigrok's decoders makes of a trace. */
export async function bySigrok(trace, decoder: string, annotations: string) {
  const path = join(scratchFolder({ "bus.vcd": toVcd(trace) }), "bus.vcd");
  const args = ["-I", "vcd", "-i", path, "-P", decoder, "-A", annotations];
  const { stdout } = await new Deno.Command("sigrok-cli", { args, stderr: "inherit" }).output();
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) =>
    line.slice(line.indexOf(": ") + 2)
  );
}

export const hex = (value: number) => value.toString(16).toUpperCase().padStart(2, "0");
/** Every byte once, in a scrambled order. */
export const ALL_BYTES = Array.from({ length: 256 }, (_, n) => (n * 167 + 13) % 256);
