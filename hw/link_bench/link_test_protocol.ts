// The host's half of the link test in hw/firmware/link_test.h, which describes it.
import { fromGroups, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import type { LineSettings } from "../links/line.ts";
import { nextPatternByte, PATTERN_SEED } from "./pattern.ts";

const TEST_MODES = { echo: 0, send: 1, receive: 2 } as const;
export type TestMode = keyof typeof TEST_MODES;

/** Each end says this once it is at the test's settings. */
export const GO = 0x15;
/** The firmware leaves a test that has been silent for this long. */
export const SILENCE_SECONDS = 1;

function framingCode({ dataBits, parity, stopBits }: LineSettings): number {
  return dataBits - 5 | { none: 0, even: 1, odd: 2 }[parity] << 2 | stopBits - 1 << 4;
}

export function testRequest(mode: TestMode, line: LineSettings): Uint8Array {
  const data = [TEST_MODES[mode], ...toGroups(line.baud, 4), framingCode(line)];
  return Uint8Array.from(sysex(Sysex.linkTest, ...data));
}

/** The rate that the board's UART really has, and whether it took the framing. */
export function parseTestReply(
  data: readonly number[],
  line: LineSettings,
): { baud: number; hasFraming: boolean } {
  return { baud: fromGroups(data.slice(1, 5)), hasFraming: data[5] === framingCode(line) };
}

/** What asks the board for `count` more bytes. All are data bytes, which Firmata ignores. */
export function credits(count: number): Uint8Array {
  const bytes = [];
  for (let blocks = count >> 6; blocks > 0; blocks -= 64) bytes.push(63 + Math.min(blocks, 64));
  if (count % 64 > 0) bytes.push(count % 64);
  return Uint8Array.from(bytes);
}

/**
 * Rebuilds the very bytes that the board received from its reports, so that one checker counts the
 * faults of every mode, and the board needs none.
 */
export class ReportDecoder {
  #before: number = PATTERN_SEED[0];
  #last: number = PATTERN_SEED[1];
  #highHalf = 0;

  push(reports: Uint8Array): Uint8Array {
    const length = reports.reduce((sum, one) => sum + (one < 0x80 ? one : one >> 6 & 1), 0);
    const bytes = new Uint8Array(length);
    let at = 0;
    const take = (byte: number) => {
      this.#before = this.#last;
      bytes[at++] = this.#last = byte;
    };
    for (const report of reports) {
      if (report >= 0xc0) take(this.#highHalf << 4 | report & 0x0f);
      else if (report >= 0x80) this.#highHalf = report & 0x0f;
      else {for (let left = report; left > 0; left--) {
          take(nextPatternByte(this.#before, this.#last));
        }}
    }
    return bytes;
  }
}
