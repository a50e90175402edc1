// Sketches built with Debian's Arduino core, with the flags of the Arduino IDE.
import { basename, join } from "@std/path";
import { runProgram } from "../../bench/support/processes.ts";
import { scratchFolder } from "./cli.ts";
import { tool } from "./tools.ts";

const AVR = "/usr/share/arduino/hardware/arduino/avr";
const LIBRARIES = ["EEPROM/src", "SPI/src", "SoftwareSerial/src", "Wire/src", "Wire/src/utility"];
const FOLDERS = [
  "cores/arduino",
  "variants/standard",
  ...LIBRARIES.map((one) => `libraries/${one}`),
]
  .map((folder) => join(AVR, folder));
const FLAGS = [
  ..."-mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -Os -g -w".split(" "),
  ..."-DDECIMAL_DIG=9 -flto -ffunction-sections -fdata-sections -fno-exceptions".split(" "),
  ...FOLDERS.map((folder) => `-I${folder}`),
];
const CPP = ["-std=gnu++11", "-fpermissive", "-fno-threadsafe-statics"];

export const arduino = [tool(AVR, "arduino-core-avr"), tool("avr-g++", "gcc-avr")];

let core: Promise<string> | undefined;

async function buildCore(): Promise<string> {
  const cwd = scratchFolder();
  const sources = FOLDERS.flatMap((folder) =>
    [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name))
  ).filter((path) => /\.(c|cpp|S)$/.test(path));
  for (const source of sources) {
    const language = source.endsWith(".cpp") ? CPP : ["-std=gnu11"];
    await runProgram("avr-gcc", [
      ...FLAGS,
      ...language,
      "-c",
      source,
      "-o",
      `${basename(source)}.o`,
    ], cwd);
  }
  await runProgram(
    "avr-gcc-ar",
    ["rcs", "core.a", ...sources.map((one) => `${basename(one)}.o`)],
    cwd,
  );
  return join(cwd, "core.a");
}

/** Builds a sketch's text, and returns its ELF file. Its functions get prototypes, as in the IDE. */
export async function buildSketch(source: string): Promise<string> {
  const prototypes = source.match(/^\w+ \w+\(.*\)(?= \{)/gm)?.join(";\n");
  const cwd = scratchFolder({ "sketch.cpp": `#include <Arduino.h>\n${prototypes};\n${source}` });
  const link = [await (core ??= buildCore()), "-Wl,--gc-sections", "-lm", "-o", "sketch.elf"];
  await runProgram("avr-gcc", [...FLAGS, ...CPP, "sketch.cpp", ...link], cwd);
  return join(cwd, "sketch.elf");
}

/** Builds an example of one of the core's libraries. */
export function buildExample(library: string, name: string): Promise<string> {
  return buildSketch(
    Deno.readTextFileSync(join(AVR, "libraries", library, "examples", name, `${name}.ino`)),
  );
}
