// What goes wrong in the field: each is handled, or diagnosed by name.
import { benchmarkLink, expect, PartialRunError, sweepLink, withFaults } from "gridbench";
import { linkSweepToJson } from "../../../cli/print/link_json.ts";
import { Meter } from "../../../hw/link_bench/meter.ts";
import { sleep, wallClock } from "../../../hw/links/clock.ts";
import { type FarEnd, SimulatedLink } from "./simulated_link.ts";

const CLEAN = { lost: 0, corrupted: 0, extra: 0, ended: "complete" };

async function run(far: FarEnd, options = {}) {
  const result = await benchmarkLink(new SimulatedLink(far), { duration: 1, ...options });
  return { ...result, said: result.notes.join("\n") };
}

async function partial(far: FarEnd, options = {}) {
  const link = new SimulatedLink(far);
  const error = await benchmarkLink(link, { duration: 60, ...options }).catch((error) => error);
  expect(error).toBeInstanceOf(PartialRunError);
  return { ...error.result, stoppedAt: link.clock.now() };
}

Deno.test("a board's reset on opening is waited for, outside the timed window", async () => {
  for (const bootSeconds of [0.8, 3, 5]) {
    const result = await run({ bootSeconds }, { duration: 0.5 });
    expect(result).toMatchObject({ ...CLEAN, baud: 57_600, notes: [] });
    expect(result.seconds).toBeLessThan(0.55);
    expect(result.bytesPerSecond / 5760).toBeCloseTo(1, 2);
  }
});

Deno.test("only confirmed bytes count, however quickly they are written", async () => {
  const result = await run({ pace: 1000 }, {
    mode: "send",
    window: 4096,
    bytes: 3000,
    duration: 9,
  });
  expect(result).toMatchObject({ ...CLEAN, confirmed: true, bytesReceived: 3000 });
  expect(result.bytesPerSecond / 1000).toBeCloseTo(1, 2);
  expect(result.said).toContain("slower than the baud rate");
});

Deno.test("a send-only figure without confirmation says so, and claims no counts", async () => {
  const result = await run({ answer: () => [] }, { mode: "send" });
  expect(result).toMatchObject({ confirmed: false, lost: NaN, lineShare: null, farEnd: null });
  expect(result.said).toContain("Unconfirmed");
});

Deno.test("a rate above the line's limit is a note, not a share over 100%", async () => {
  const native = await run({ pace: 200_000 }, { baud: 9600, duration: 0.3 });
  expect(native).toMatchObject({ ...CLEAN, lineShare: null, lineLimit: 960 });
  expect(native.bytesPerSecond / 200_000).toBeCloseTo(1, 2);
  expect(native.said).toContain("ignores the baud rate, as native USB");
  const uno = await run({ pace: 5882.4 });
  expect(uno.lineShare).toBe(null);
  expect(uno.said).toContain("2.1% above");
});

Deno.test("FTDI's 16 ms plateau is named, and other delays are not taken for it", async () => {
  const ftdi = await run({ timer: 0.016 }, { mode: "latency" });
  expect(ftdi.latency?.p50).toBeCloseTo(0.016, 4);
  expect(ftdi.said).toContain("latency_timer");
  for (const [far, options] of [[{}], [{ delay: 0.03 }], [{}, { packet: 90 }]]) {
    expect((await run(far, { mode: "latency", ...options })).notes).toEqual([]);
  }
});

Deno.test("the window opens until a delay no longer holds the rate back", async () => {
  for (const far of [{ timer: 0.016 }, { delay: 0.1 }]) {
    const result = await run(far, { baud: 230_400, duration: 2 });
    expect(result).toMatchObject(CLEAN);
    expect(result.bytesPerSecond / 23_040).toBeCloseTo(1, 2);
  }
  expect((await run({ timer: 0.016 }, { window: 16 })).said).toContain("16 bytes in flight");
});

Deno.test("a 20 ms hiccup of the host does not leave a fast line idle", async () => {
  const link = new SimulatedLink({}, 3e6), read = link.read.bind(link);
  let reads = 0;
  link.read = async (seconds) => {
    if (++reads % 100 === 0) await sleep(link.clock, 0.02);
    return read(seconds);
  };
  const { bytesPerSecond } = await benchmarkLink(link, { duration: 0.5 });
  expect(bytesPerSecond / 300_000).toBeCloseTo(1, 2);
});

Deno.test("a slow sketch's 64-byte buffer is never overrun", async () => {
  const far = { buffer: 64, pace: 2000 };
  expect(await run(far, { baud: 115_200 })).toMatchObject({ ...CLEAN, window: 60 });
  const flooded = await run(far, { baud: 115_200, window: 1024 });
  expect(flooded.lost).toBeGreaterThan(500);
  expect(flooded.said).toContain("--window 60");
});

Deno.test("a small buffer behind a delay is found by trial, and named", async () => {
  const result = await run({ buffer: 64, timer: 0.016 }, { baud: 115_200, duration: 3 });
  expect(result.window).toBe(60);
  expect(result.said).toContain("lost with 120 in flight, and none with 60");
});

Deno.test("losses that a small window does not end are not blamed on a buffer", async () => {
  const link = withFaults(new SimulatedLink({ timer: 0.016 }), { drop: "6%", spare: 8 });
  const result = await benchmarkLink(link, { baud: 115_200, bytes: 12_000 });
  expect(result.window).toBeGreaterThan(60);
  expect(result.notes.join()).not.toContain("probably overruns");
  const masked = await run({ answer: (byte, at) => at > 0.1 && at % 0.1 < 0.01 ? [] : [byte] });
  expect(masked.said).toContain("WS2812");
});

const TRANSLATIONS: [string, (byte: number) => number[], string][] = [
  ["XON and XOFF vanishing", (b) => b === 0x11 || b === 0x13 ? [] : [b], "flow control"],
  ["CR turning into LF", (b) => [b === 0x0d ? 0x0a : b], "newline translation"],
  ["LF gaining a CR", (b) => b === 0x0a ? [0x0d, b] : [b], "newline translation"],
  ["CR vanishing", (b) => b === 0x0d ? [] : [b], "newline translation"],
  ["0xFF doubling", (b) => b === 0xff ? [b, b] : [b], "Telnet"],
  ["a cleared top bit", (b) => [b & 0x7f], "7 data bits"],
];
for (const [what, answer, name] of TRANSLATIONS) {
  Deno.test(`${what} is named as ${name}, and as nothing else`, async () => {
    const { notes } = await run({ answer, timer: 0.004 }, { bytes: 3000 });
    expect(notes.filter((note) => !note.includes("not kept busy"))).toEqual([
      expect.stringContaining(name),
    ]);
  });
}

Deno.test("a far end that stops at XOFF is named as flow control", async () => {
  let stopped = false;
  const answer = (byte: number) => {
    stopped ||= byte === 0x13;
    return stopped ? [] : [byte];
  };
  const result = await partial({ answer });
  expect(result.notes.join()).toContain("flow control");
});

Deno.test("ModemManager's AT commands are named, before a run and in one", async () => {
  const probe = [...new TextEncoder().encode("AT+GCAP\r")];
  let count = 0;
  const result = await run({ answer: (byte) => ++count === 500 ? [byte, ...probe] : [byte] });
  expect(result.extra).toBe(8);
  expect(result.said).toContain("ModemManager");
  await expect(run({ answer: () => probe })).rejects.toThrow("ModemManager");
});

Deno.test("silence, garbage and another sketch's text are told apart", async () => {
  await expect(run({ answer: () => [] })).rejects.toThrow("silence at 57600 baud or 115200 baud");
  await expect(run({ baud: 9600 })).rejects.toThrow(/garbage[^]*baud rate/);
  const chatter = [...new TextEncoder().encode("t=21.5\r\n")];
  await expect(run({ answer: () => chatter })).rejects.toThrow(/t=21.5[^]*--mode listen/);
});

Deno.test("a far end at 115,200 baud is found, unless another rate was asked for", async () => {
  const found = await run({ baud: 115_200 });
  expect(found).toMatchObject({ ...CLEAN, baud: 115_200 });
  expect(found.said).toContain("answers at 115200 baud");
  await expect(run({ baud: 115_200 }, { baud: 9600 })).rejects.toThrow("not at 9600 baud");
  expect(await run({ baud: 9600 }, { baud: "9.6k" })).toMatchObject({ ...CLEAN, notes: [] });
});

for (const mode of ["echo", "latency"]) {
  Deno.test(`an unplugged device ends ${mode} mode at once, with the partial result`, async () => {
    const result = await partial({ unplugAt: 1 }, { mode });
    expect(result).toMatchObject({ ended: "disconnected", lost: 0 });
    expect(result.stoppedAt).toBeCloseTo(1, 6);
    expect(result.bytesReceived).toBeGreaterThan(900);
  });

  Deno.test(`a device that falls silent ends ${mode} mode within 2 s`, async () => {
    const result = await partial({ answer: (byte, at) => at < 1 ? [byte] : [] }, { mode });
    expect(result.ended).toBe("silent");
    expect(result.stoppedAt).toBeLessThan(3);
    expect(result.lost).toBe(result.bytesSent - result.bytesReceived);
  });
}

Deno.test("a far end that fell silent is sent no more than the line can carry", async () => {
  const answer = (byte: number, at: number) => at < 1 ? [byte] : [];
  const { bytesSent, stoppedAt } = await partial({ answer }, { window: 480 });
  expect(bytesSent).toBeLessThan(5760 * stoppedAt);
});

Deno.test("a full USB packet that is held back is named, and is neither lost nor timed", async () => {
  for (const count of [1, 4]) {
    const link = new SimulatedLink(), write = link.write.bind(link);
    let held = [];
    link.write = (bytes) => {
      const sent = write(Uint8Array.from(bytes.length === 64 ? held : [...held, ...bytes]));
      held = bytes.length === 64 ? [...bytes] : [];
      return sent;
    };
    const [short, full] = await sweepLink(link, { mode: "latency", packet: [63, 64], count });
    expect(short).toMatchObject({ ...CLEAN, late: 0, notes: [] });
    expect(full).toMatchObject({ ...CLEAN, late: count });
    expect([full.latency, ...full.notes])
      .toEqual([undefined, expect.stringContaining("zero-length packet")]);
  }
});

Deno.test("a far end that only keeps its last bytes is not blamed for a buffer or a cable", async () => {
  let count = 0;
  const { lost, said } = await run({ answer: (byte) => ++count > 8 + 576 ? [] : [byte] }, {
    bytes: 640,
  });
  expect([lost, said]).toEqual([64, expect.stringMatching(/^Only the last 64 bytes.*zero-length/)]);
});

Deno.test("a sketch's logging in mid-run is quoted, not blamed on noise", async () => {
  const log = [...new TextEncoder().encode("temp=21.5\r\n")];
  let count = 0;
  const result = await run({ answer: (byte) => ++count % 2000 ? [byte] : [byte, ...log] });
  expect(result).toMatchObject({ lost: 0, corrupted: 0, extra: 22 });
  expect(result.said).toContain('adds text such as "temp=21.5"');
});

Deno.test("a sink that prints a greeting can be sent to, and its damage is unknown", async () => {
  const greeting = [...new TextEncoder().encode("ready\r\n")];
  const answer = () => greeting.splice(0);
  const result = await run({ answer }, { mode: "send", bytes: 100 });
  const counts = { confirmed: false, lost: NaN, corrupted: NaN, extra: NaN };
  expect(result).toMatchObject(counts);
  expect(linkSweepToJson([result, { ...result, confirmed: true, ...CLEAN, lost: 3 }]))
    .toMatchObject({ ...counts, bytesSent: 200, clock: "emulated" });
  const lossy = { ...result, confirmed: true, ...CLEAN, lost: 3 };
  expect(linkSweepToJson([lossy, lossy])).toMatchObject({ confirmed: true, lost: 6 });
});

Deno.test("an arrival that the host noticed late does not raise a short run's rate", () => {
  const clock = { ...wallClock, now: () => 0 };
  const meter = new Meter({ clock }, { interval: 1, duration: Infinity, bytes: 100 });
  // A byte a millisecond, but the first ten are seen 5 ms late.
  meter.record(0.015, 10);
  for (let bytes = 20; bytes <= 100; bytes++) meter.record(bytes / 1000, bytes);
  expect(meter.finish(100).bytesPerSecond).toBeCloseTo(1000, 6);
});

Deno.test("resting between reads changes neither the rate nor the time to give up", async () => {
  for (const silentAt of [2.25, 2.253, 2.256, 2.259]) {
    const link = new SimulatedLink({ answer: (byte, at) => at < silentAt ? [byte] : [] }, 9600);
    // Only on the wall clock does the host rest.
    Object.assign(link.clock, { kind: "wall" });
    const { result } = await benchmarkLink(link, { baud: 9600, duration: 60 }).catch((e) => e);
    expect(Math.abs(result.bytesPerSecond / 960 - 1)).toBeLessThan(0.01);
    expect(link.clock.now()).toBeLessThan(silentAt + 2.1);
  }
});
