// Capture files of a known signal: 1 kHz, high for a quarter of each period, starting low.
import { join } from "@std/path";
import { zipSync } from "fflate";
import { analyseCapture, expect } from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";

const folder = scratchFolder();
let count = 0;

export const encode = (text) => new TextEncoder().encode(text);

/** The name tells nothing, so that only the content can tell the format. */
export function saved(content) {
  const path = join(folder, `capture ${count++}`);
  Deno.writeFileSync(path, typeof content === "string" ? encode(content) : content);
  return path;
}

export const analyse = (content, options) => analyseCapture(saved(content), options);

/** 110 samples at 20 kHz. It rises at samples 5, 25 … 105, which makes five periods. */
export const BITS = Array.from({ length: 110 }, (_, n) => n % 20 >= 5 && n % 20 < 10 ? 1 : 0);
export const RATE = 20_000;

export function expectSignal(channel) {
  expect(channel.periods).toBe(5);
  expect(channel.frequency).toBeCloseTo(1000, 6);
  expect(channel.duty).toBeCloseTo(0.25, 9);
}

export function session(metadata, members, { version = "2", level = 6 } = {}) {
  const files = { version: encode(version), metadata: encode(`[device 1]\n${metadata}`) };
  return zipSync({ ...members, ...files }, { level, mtime: "2020-01-01" });
}

export async function expectRefusal(content, message, options) {
  const error = await analyse(content, options).then(() => undefined, (error) => error);
  expect(error?.name).toBe("UsageError");
  expect(error.message).toMatch(message);
}
