// The emulator on firmware that never sleeps, beside the release and simavr, by processor time.
import { join } from "@std/path";
import { standardFirmataHex } from "../tests/support/standard_firmata.ts";
import { type Figure, median } from "./support/figures.ts";
import { ROOT, runProgram } from "./support/processes.ts";
import { releasedRoot } from "./support/released.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const ARDUINO = "/usr/share/arduino/hardware/arduino/avr";
/** Emulated seconds. StandardFirmata blinks through half of the first, and V8 compiles in it. */
const START = 5, STEADY = 10;
/** simavr compiles nothing, and is slow on some firmware, so it runs once and for less long. */
const SIMAVR_START = 3, SIMAVR_STEADY = 2;
const ROUNDS = 3;

async function buildSketch(name: string, folder: string): Promise<string> {
  const core = join(ARDUINO, "cores/arduino");
  await runProgram("avr-gcc", [
    ...["-mmcu=atmega328p", "-DF_CPU=16000000L", "-Os", "-ffunction-sections", "-Wl,--gc-sections"],
    ...["-I", core, "-I", join(ARDUINO, "variants/standard")],
    ...["-x", "c++", join(ROOT, `bench/sketches/${name}.ino`), "-x", "none"],
    ...["wiring.c", "wiring_digital.c", "hooks.c", "main.cpp"].map((part) => join(core, part)),
  ], folder);
  await runProgram("avr-objcopy", ["-O", "ihex", "a.out", `${name}.hex`], folder);
  return join(folder, `${name}.hex`);
}

/** The processor seconds that each stretch took, in a process of its own. */
async function timeStretches(command: string[], ...stretches: number[]): Promise<number[]> {
  const [program, ...args] = command;
  const printed = await runProgram(program, [...args, ...stretches.map(String)], ROOT);
  return printed.trim().split("\n").slice(-stretches.length).map(Number);
}

async function* compare(name: string, hex: string, simavr: string): AsyncGenerator<Figure> {
  const runner = [Deno.execPath(), "run", "-A", join(ROOT, "bench/support/run_firmware.ts")];
  const roots = [ROOT, await releasedRoot()], times = roots.map((): number[][] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, root] of roots.entries()) {
      times[index].push(await timeStretches([...runner, root, hex], START, STEADY));
    }
  }
  const speeds = (stretch: number, seconds: number) =>
    times.map((rounds) => seconds / median(rounds.map((round) => round[stretch])));
  const figure = (against: string, [ours, theirs]: number[]): Figure => ({
    name: `${name}, against ${against}`,
    value: ours / theirs,
    detail: `${ours.toFixed(1)}× real time against ${theirs.toFixed(1)}×`,
  });
  const steady = speeds(1, STEADY);
  yield { ...figure("the release", steady), atLeast: 3 };
  yield figure(`the release, first ${START} s`, speeds(0, START));
  const [, seconds] = await timeStretches([simavr, hex], SIMAVR_START, SIMAVR_STEADY);
  yield figure("simavr", [steady[0], SIMAVR_STEADY / seconds]);
}

export default async function* (): AsyncGenerator<Figure> {
  await using folder = await temporaryFolder();
  const simavr = join(folder.path, "simavr");
  await runProgram("cc", ["-O2", join(ROOT, "bench/peers/simavr.c"), "-lsimavr", "-o", simavr]);
  yield* compare("StandardFirmata", await standardFirmataHex(), simavr);
  yield* compare("a delay() loop", await buildSketch("delay_loop", folder.path), simavr);
  yield* compare(
    "floats under interrupts",
    await buildSketch("float_control", folder.path),
    simavr,
  );
}
