// Loads the lines that the command line names, and hands them to a decoder.
import { UsageError } from "../../base/errors.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { loadTrace } from "../../hw/signals/captures/load_trace.ts";
import { decodeI2c, I2C_ROLES, type I2cDecoding } from "../../hw/signals/decoders/i2c.ts";
import type { Roles } from "../../hw/signals/decoders/lines.ts";
import { decodeSpi, SPI_ROLES, type SpiDecoding } from "../../hw/signals/decoders/spi.ts";
import { decodeUart, type UartDecoding } from "../../hw/signals/decoders/uart.ts";
import { decodeWs2812, type Ws2812Decoding } from "../../hw/signals/decoders/ws2812.ts";
import type { Trace } from "../../hw/signals/waveform/trace.ts";
import { EDGE_LIMIT } from "../capture_options.ts";
import type { DecodeOptions } from "./options.ts";

export type AnyDecoding = UartDecoding | SpiDecoding | I2cDecoding | Ws2812Decoding;

const ROLES: Partial<Record<string, Roles<string>>> = { spi: SPI_ROLES, i2c: I2C_ROLES };

/** "sck=D0" is the channel D0 as the clock. A name may hold "=" itself, after what is no role. */
function withRole(text: string, roles: Roles<string>): { name: string; role?: string } {
  const [, word = "", name] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  const role = Object.keys(roles).find((role) => roles[role].some((names) => names.test(word)));
  return role ? { name, role } : { name: text };
}

/** The name of each role's channel; none where the decoder is to go by names and order. */
function assign(trace: Trace, asked: { role?: string }[], roles: string[]): Record<string, string> {
  if (asked.length > roles.length) {
    throw new UsageError(`Cannot decode ${asked.length} channels: the bus has ${roles.join(", ")}`);
  }
  const given = asked.flatMap(({ role }) => role ?? []);
  if (trace.channels.length < asked.length || new Set(given).size < given.length) {
    throw new UsageError(
      `Cannot use a channel or a role twice\nThe roles are ${roles.join(", ")}.`,
    );
  }
  if (given.length === 0) return {};
  const free = roles.filter((role) => !given.includes(role));
  return Object.fromEntries(
    asked.map(({ role }, at) => [role ?? free.shift(), trace.channels[at].name]),
  );
}

/** A bus of several lines gives one decoding, and a protocol of one line gives one a channel. */
export async function decodeFile(file: string, options: DecodeOptions, watching: Watching) {
  const { protocol, sampleRate, threshold, from, to } = options;
  const roles = ROLES[protocol] ?? {};
  const asked = (options.channel ?? []).map((text) => withRole(text, roles));
  const reading = { channel: asked.map(({ name }) => name), sampleRate, threshold, from, to };
  const loaded = await loadTrace(file, { ...reading, ...watching }, EDGE_LIMIT), { trace } = loaded;
  const lines = () => assign(trace, asked, Object.keys(roles));
  const channels = asked.length > 0 ? trace.channels.map(({ name }) => name) : [undefined];
  const { baud, framing, inverted, mode, bits, lsbFirst, selectHigh, order } = options;
  const decoders: Record<typeof protocol, () => AnyDecoding[]> = {
    uart: () => channels.map((channel) => decodeUart(trace, { channel, baud, framing, inverted })),
    spi: () => [decodeSpi(trace, { ...lines(), mode, bits, lsbFirst, selectHigh })],
    i2c: () => [decodeI2c(trace, lines())],
    ws2812: () => channels.map((channel) => decodeWs2812(trace, { channel, order })),
  };
  return { ...loaded, decodings: decoders[protocol]() };
}
