// Tests of small C programs, each on a bench of its own.
import { Bench } from "../../../runner/bench.ts";
import { testWith } from "../../support/tools.ts";
import { avrGcc, compile } from "./rig.ts";

/** `print` sends text, and `line` a number, at 57,600 baud. */
const PRINTING = `
#include <stdlib.h>
static void print(const char *text) { while (*text) put(*text++); }
static void line(long number) { char text[12]; print(ltoa(number, text, 10)); put('\\n'); }
`;

/** Compiles a program, and returns its ELF file. The .hex file lies beside it. */
export async function compileElf(source: string): Promise<string> {
  return (await compile(PRINTING + source)).replace(/hex$/, "elf");
}

/** `body` gets the firmware, and `{ bench, warnings, file }`. */
export function firmwareTest(name: string, source: string, body, needs = []): void {
  testWith([...avrGcc, ...needs], name, async () => {
    const file = await compileElf(source), warnings = [];
    const bench = new Bench({ seed: 1, device: "uno" });
    bench.events.on("warning", (warning) => warnings.push(warning));
    try {
      await body(await bench.firmware(file), { bench, warnings, file });
    } finally {
      await bench.close();
    }
  });
}

/** The next lines, as numbers. */
export async function numbers(uno, count: number): Promise<number[]> {
  const found = [];
  while (found.length < count) found.push(+(await uno.serial.expect(/^-?\d+$/))[0]);
  return found;
}

export const cycles = (seconds: number) => Math.round(seconds * 16e6);
