import { UsageError } from "../../base/errors.ts";
import { indent, quoted } from "../../base/text.ts";

const WIDTH = 80, BYTES_A_LINE = 16, DEEPEST = 100;

function enclosed(open: string, items: string[], close: string): string {
  const line = `${open}${items.join(", ")}${close}`;
  if (line.length <= WIDTH && !line.includes("\n")) return line;
  return `${open.trimEnd()}\n${items.map((item) => `${indent(item)},\n`).join("")}${close.trim()}`;
}

function hexLines(bytes: Uint8Array): string {
  const pairs = bytes.toHex().match(/../g) ?? [];
  if (pairs.length <= BYTES_A_LINE) return `bytes(${pairs.join(" ")})`;
  const lines = [];
  for (let at = 0; at < pairs.length; at += BYTES_A_LINE) {
    lines.push(
      `  ${at.toString(16).padStart(4, "0")}: ${pairs.slice(at, at + BYTES_A_LINE).join(" ")}`,
    );
  }
  return `bytes(\n${lines.join("\n")}\n)`;
}

function refuse(value: unknown): never {
  const wayOut = value instanceof Promise
    ? "An await may be missing."
    : "Pass a game, a screen, a channel, a serial port, a trace, a display, text or plain data.";
  throw new UsageError(`Cannot take a snapshot of ${quoted(value)}\n${wayOut}`);
}

/** Numbers, text, lists, objects, maps, sets and bytes as text. An object's keys are sorted. */
export function renderPlainData(value: unknown, within: readonly unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function" || typeof value === "symbol") refuse(value);
  if (value === undefined && within.length === 0) refuse(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (within.includes(value) || within.length > DEEPEST) {
    throw new UsageError(
      "Cannot take a snapshot of data that contains itself, or is 100 levels deep",
    );
  }
  const inner = (part: unknown) => renderPlainData(part, [...within, value]);
  if (value instanceof Uint8Array) return hexLines(value);
  if (value instanceof Date) return `Date(${value.toJSON()})`;
  if (value instanceof Set) return enclosed("Set [", [...value].map(inner), "]");
  if (value instanceof Map) {
    return enclosed("Map [", [...value].map((pair) => pair.map(inner).join(" => ")), "]");
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value) && Symbol.iterator in value) {
    return enclosed("[", Array.from(value as Iterable<unknown>, inner), "]");
  }
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) refuse(value);
  const entries = Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1)
    .map(([key, part]) => `${/^\w+$/.test(key) ? key : JSON.stringify(key)}: ${inner(part)}`);
  return entries.length > 0 ? enclosed("{ ", entries, " }") : "{}";
}
