// The link test's far ends, run on the emulated Uno: our firmware, our sketch and StandardFirmata.
import { join } from "@std/path";
import { benchmarkLink, expect, openLink, sweepLink, withFaults } from "gridbench";
import { GO, testRequest } from "../../../hw/link_bench/link_test_protocol.ts";
import { sleep } from "../../../hw/links/clock.ts";
import { scratchFolder } from "../../support/cli.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { ROOT, testWith, tool } from "../../support/tools.ts";

const CLEAN = { lost: 0, corrupted: 0, extra: 0, ended: "complete" };
const CORE = "/usr/share/arduino/hardware/arduino/avr";

async function onBoard(device: string, line: object, use: (link) => Promise<void>) {
  const link = await openLink(device, line);
  await use(link).finally(() => link.close());
}

/** Every mode fills the line at each of the rates that a 16 MHz divider really gives. */
async function expectEveryMode(link, rates: [number, number][]) {
  for (const mode of ["echo", "send", "receive"] as const) {
    for (const [baud, actualBaud] of rates) {
      const result = await benchmarkLink(link, { mode, baud, duration: 0.06 });
      expect(result).toMatchObject({ ...CLEAN, mode, baud, actualBaud, clock: "emulated" });
      expect(Math.abs(result.bytesPerSecond / (actualBaud / 10) - 1)).toBeLessThan(0.01);
    }
  }
}

Deno.test("our firmware fills the line in every mode, and its 57,600 baud is an Uno's", () =>
  onBoard("uno", {}, (link) => expectEveryMode(link, [[57_600, 58_824], [2e6, 2e6]])));

Deno.test("a round trip is two frames and a few instructions", () =>
  onBoard("uno", {}, async (link) => {
    const options = { mode: "latency", baud: [9600, "250k"], count: 10 } as const;
    for (const { latency, actualBaud } of await sweepLink(link, options)) {
      expect([9615, 250_000]).toContain(actualBaud);
      expect(latency!.min).toBeGreaterThanOrEqual(20 / actualBaud - 1e-7);
      expect(latency!.p50).toBeLessThan(20 / actualBaud + 10e-6);
    }
  }));

Deno.test("the line's limit follows the framing", async () => {
  const framings = [[{ parity: "odd", stopBits: 2 }, 12], [{ dataBits: 7, parity: "even" }, 10]];
  for (const [line, bits] of framings) {
    await onBoard("uno", line, async (link) => {
      const result = await benchmarkLink(link, { baud: "250k", bytes: 1000 });
      expect(result).toMatchObject({ ...CLEAN, lineLimit: 250_000 / bits });
      expect(result.lineShare).toBeCloseTo(1, 2);
    });
  }
});

Deno.test("a rate that the board cannot make is replaced by its nearest, with a note", () =>
  onBoard("uno", {}, async (link) => {
    const result = await benchmarkLink(link, { baud: 921_600, bytes: 1000 });
    expect(result).toMatchObject({ ...CLEAN, actualBaud: 1e6 });
    expect(result.notes.join()).toContain("cannot make 921600");
  }));

Deno.test("injected faults are counted exactly in each direction", async () => {
  for (const [mode, direction] of [["send", "write"], ["receive", "read"], ["echo", "both"]]) {
    await onBoard("uno", {}, async (board) => {
      const faults = { drop: 0.001, flip: 0.001, insert: 0.001, direction, spare: 100, seed: 2 };
      const link = withFaults(board, faults);
      const result = await benchmarkLink(link, { mode, baud: "1M", bytes: 8000 });
      const { dropped, flipped, inserted } = link.injected;
      expect(Math.min(dropped, flipped, inserted)).toBeGreaterThan(2);
      expect(result).toMatchObject({ lost: dropped, corrupted: flipped, extra: inserted });
    });
  }
});

Deno.test("after a test's timeout the firmware obeys nothing until it is queried", () =>
  onBoard("uno", {}, async (link) => {
    const send = async (seconds: number, ...bytes: number[]) => {
      await link.write(Uint8Array.from(bytes));
      await sleep(link.clock, seconds);
    };
    const pin13High = [0xf4, 13, 1, 0xf5, 13, 1];
    await send(0.02);
    await send(0.02, ...testRequest("echo", link.line));
    await send(1.1, GO);
    await send(0.01, ...pin13High);
    expect(link.probe.level(13)).toBe(false);
    await send(0.02, 0xf0, 0x79, 0xf7, ...pin13High);
    expect(link.probe.level(13)).toBe(true);
  }));

Deno.test("an output that was left on is off during a link test", () =>
  onBoard("uno", {}, async (link) => {
    await sleep(link.clock, 0.02);
    await link.write(Uint8Array.of(0xf4, 13, 1, 0xf5, 13, 1));
    const edges: boolean[] = [];
    link.probe.watch(13, (_, high) => edges.push(high));
    await benchmarkLink(link, { baud: "1M", bytes: 5000 });
    expect(edges).toEqual([true, false]);
  }));

testWith(standardFirmata, "StandardFirmata gives latency by ping, and no echo", async () => {
  await onBoard(`uno:${await standardFirmataHex()}`, {}, async (link) => {
    const result = await benchmarkLink(link, { duration: 0.1 });
    expect(result).toMatchObject({ ...CLEAN, mode: "latency" });
    expect(result.farEnd).toContain("StandardFirmata");
    // Four bytes there and six back, at 58,824 baud.
    expect(result.latency!.min).toBeGreaterThan(100 / 58_824);
    expect(result.latency!.p50).toBeLessThan(120 / 58_824);
    await expect(benchmarkLink(link, { mode: "send" })).rejects.toThrow("has no echo");
  });
});

async function compileSketch(sketch: string): Promise<string> {
  const cwd = scratchFolder(), core = join(CORE, "cores/arduino");
  const run = async (program: string, ...args: string[]) => {
    const { success, stderr } = await new Deno.Command(program, { args, cwd }).output();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
  };
  const flags = [
    ...["-mmcu=atmega328p", "-DF_CPU=16000000L", "-Os", "-ffunction-sections", "-fdata-sections"],
    ...["-DDECIMAL_DIG=9", "-I", core, "-I", join(CORE, "variants/standard")],
  ];
  const parts = [
    "wiring.c",
    "hooks.c",
    "main.cpp",
    "abi.cpp",
    "Print.cpp",
    "HardwareSerial.cpp",
    "HardwareSerial0.cpp",
  ];
  await run(
    "avr-g++",
    ...flags,
    "-std=gnu++11",
    "-Wall",
    "-Werror",
    "-c",
    "-x",
    "c++",
    sketch,
    "-o",
    "sketch.o",
  );
  await run(
    "avr-gcc",
    ...flags,
    "-std=gnu++11",
    "-Wl,--gc-sections",
    "sketch.o",
    ...parts.map((part) => join(core, part)),
  );
  await run("avr-objcopy", "-O", "ihex", "-R", ".eeprom", "a.out", "sketch.hex");
  return join(cwd, "sketch.hex");
}

testWith(
  [tool(CORE, "arduino-core-avr"), tool("avr-g++", "gcc-avr")],
  "the portable sketch, built with the Arduino core, does every mode",
  async () => {
    const hex = await compileSketch(join(ROOT, "hw/firmware/arduino/link_test/link_test.ino"));
    await onBoard(`uno:${hex}`, {}, async (link) => {
      await expectEveryMode(link, [[57_600, 58_824], [115_200, 117_647]]);
      expect(await benchmarkLink(link, { mode: "latency", count: 5 }))
        .toMatchObject({ ...CLEAN, farEnd: "gridbench-link", latency: { count: 5 } });
      // The core cannot keep up with this rate, and its 64-byte buffer still loses nothing.
      const faulty = withFaults(link, { drop: 0.002, direction: "write", spare: 100 });
      expect(await benchmarkLink(faulty, { mode: "send", baud: "1M", bytes: 4000 }))
        .toMatchObject({ ...CLEAN, lost: faulty.injected.dropped });
      await link.configure({ parity: "even" });
      await expect(benchmarkLink(link)).rejects.toThrow("cannot use 8E1");
    });
  },
);

Deno.test("bytes that reach the host in packets still give an exact round trip", async () => {
  const link = await openLink("uno");
  const options = { mode: "latency", baud: "1M", packet: [2, 24, 25, 50], count: 3 };
  const results = await sweepLink(link, options).finally(() => link.close());
  // The echo trails by one frame of 10 µs, and by less than another for the firmware's loop.
  expect(results.map(({ latency }) => Math.floor(latency.min / 10e-6))).toEqual([3, 25, 26, 51]);
});
