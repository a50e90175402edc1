import { benchmarkUsb, expect, PartialRunError, UsageError } from "gridbench";
import { wholeRun } from "../../../base/errors.ts";
import { formatUsbResult } from "../../../cli/print/usb_report.ts";
import { toUsbSettings } from "../../../hw/usb/options.ts";
import { chooseDevice, chooseRoute, toUsbId } from "../../../hw/usb/selection.ts";
import { counter } from "../link_bench/streams.ts";
import { BYTES_A_SECOND, INFO, modelDevice } from "./model_device.ts";

/** Sends packets that count modulo 63, and takes anything. */
function sourceSink({ address, buffer }) {
  if (address === 0x81) buffer.forEach((_, i) => buffer[i] = i % 64 % 63);
  return buffer.length;
}

/** Returns on IN what came OUT, after `damage` has had each transfer's bytes. */
function echo(damage = (bytes) => bytes) {
  let held = [], transfers = 0;
  return ({ address, buffer }) => {
    if (address === 0x02) {
      held = held.concat(damage([...buffer], transfers++));
      return buffer.length;
    }
    const bytes = held.splice(0, buffer.length);
    buffer.set(bytes);
    return bytes.length || undefined;
  };
}

Deno.test("the rate is the device's, each way, with the queue kept full", async () => {
  const device = modelDevice(sourceSink);
  const result = await device.measure({ duration: "1s", depth: 8 });
  expect(result.runs.map(({ direction, pattern }) => [direction, pattern]))
    .toEqual([["in", "mod63"], ["out", "mod63"]]);
  for (const run of result.runs) {
    expect(run.bytesPerSecond).toBeCloseTo(BYTES_A_SECOND, 0);
    expect(run.intervals.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(run.bytes);
  }
  expect([result.ended, device.deepest, device.closed]).toEqual(["complete", 8, true]);
  // A full-speed frame holds 19 packets of 64 bytes.
  expect(formatUsbResult(result)).toContain("1 MB/s, 8 Mbit/s, 82.2% of the bus");
});

Deno.test("IN asks for whole packets, and OUT sends exactly what was asked", async () => {
  const { runs } = await modelDevice(sourceSink).measure({ bytes: 1000, size: 100 });
  expect(runs.map(({ bytes }) => bytes)).toEqual([1024, 1000]);
});

Deno.test("wrong bytes are counted, even in the transfer that the pattern is told from", async () => {
  const { runs } = await modelDevice((transfer, count) => {
    sourceSink(transfer);
    if (count % 2 === 0) transfer.buffer[5] ^= 1;
    return transfer.buffer.length;
  }).measure({ mode: "in", bytes: "40KiB" });
  expect(runs[0]).toMatchObject({ pattern: "mod63", corrupted: 5, lost: null });
});

Deno.test("data of no known pattern is called unchecked, never sound", async () => {
  const { runs, notes } = await modelDevice(({ buffer }) => buffer.fill(0x55).length)
    .measure({ mode: "in", bytes: 8192 });
  expect(runs[0]).toMatchObject({ pattern: null, corrupted: null });
  expect(notes).toEqual(["IN data matches no known pattern, so it was not checked."]);
});

Deno.test("a loop tells lost, corrupted and extra bytes apart", async () => {
  const { runs, ended } = await modelDevice(echo((bytes, transfer) => {
    if (transfer === 1) bytes.splice(128, 64);
    if (transfer === 3) bytes[7] ^= 0x10;
    if (transfer === 5) bytes.splice(100, 0, ...bytes.slice(0, 3));
    return bytes;
  })).measure({ mode: "loop", bytes: "40KiB" });
  expect(runs[0]).toMatchObject({ lost: 64, corrupted: 1, extra: 3 });
  expect(ended).toBe("complete");
});

Deno.test("a loop that returns nothing is a silent device, not a lossy one", async () => {
  const result = await modelDevice(echo(() => [])).measure({ mode: "loop", bytes: 8192 });
  expect(result.error).toContain("IN endpoint 0x81 of cafe:4010: no transfer ended in 2 s");
});

Deno.test("one stall is cleared and counted, and the run goes on to its end", async () => {
  const device = modelDevice((transfer, count) => count === 2 ? "stalled" : sourceSink(transfer));
  const { runs, ended } = await device.measure({ mode: "out", bytes: "40KiB" });
  expect([ended, runs[0].bytes, runs[0].stalls]).toEqual(["complete", 40_960, 1]);
  expect(device.cleared).toEqual([0x02]);
});

Deno.test("each fault ends the run with its cause and the bytes so far", async () => {
  for (
    const [fault, ended, words] of [
      ["unplugged", "disconnected", "it was unplugged"],
      ["stalled", "failed", "it stalled"],
      ["overflow", "failed", "longer than its descriptor allows"],
      ["bus error", "failed", "another cable"],
      [undefined, "silent", "raise --timeout"],
      [0, "silent", "raise --timeout"],
    ]
  ) {
    const device = modelDevice((transfer, count) => {
      if (count < 3) return sourceSink(transfer);
      // Empty packets are no progress; time passes between them.
      return fault === 0 && (transfer.waited = !transfer.waited) ? undefined : fault;
    });
    const result = await device.measure({ mode: "in" });
    expect([result.ended, result.runs[0].bytes, device.closed]).toEqual([ended, 3 * 4096, true]);
    expect(() => wholeRun(result)).toThrow(PartialRunError);
    expect(result.error).toContain(words);
  }
});

Deno.test("an interruption gives the result so far, with nothing counted as lost", async () => {
  const stop = new AbortController();
  const options = {
    mode: "loop",
    duration: "1h",
    signal: stop.signal,
    onProgress: () => stop.abort(),
  };
  const { ended, runs: [run] } = await modelDevice(echo()).measure(options);
  expect([ended, run.lost]).toEqual(["interrupted", 0]);
  expect(run.seconds).toBeLessThan(0.2);
});

Deno.test("bad options are refused before any device is looked for", async () => {
  for (
    const options of [
      { dept: 2 },
      { depth: 0 },
      { depth: 65 },
      { depth: NaN },
      { size: "2MiB" },
      { bytes: 1, duration: 1 },
      { timeout: 0 },
      { mode: "sideways" },
      { mode: "loop", pattern: "zeros" },
      { inEndpoint: 0x80 },
      { outEndpoint: 0x81 },
      { interface: "" },
    ]
  ) await expect(benchmarkUsb("cafe:4010", options)).rejects.toThrow(UsageError);
  await expect(benchmarkUsb("cafe")).rejects.toThrow("like 1d6b:0104");
  await expect(modelDevice(sourceSink).measure({ size: "1MiB", depth: 5 })).rejects.toThrow(
    "4 MiB",
  );
  expect(toUsbId(" 0x1D6B:0x104")).toBe("1d6b:0104");
});

Deno.test("one of several like devices is chosen by serial number or path", () => {
  const [a, b] = ["A", "B"].map((name) => ({
    info: { ...INFO, serialNumber: name, path: `/${name}` },
  }));
  expect(chooseDevice([a, b], "cafe:4010", "B")).toBe(b);
  expect(chooseDevice([a, b], "cafe:4010", "/A")).toBe(a);
  expect(() => chooseDevice([a, b], "cafe:4010")).toThrow("--serial-number one of: A, B.");
  expect(() => chooseDevice([a, b], "cafe:4010", "C")).toThrow("with the serial number C");
  expect(() => chooseDevice([a], "dead:beef")).toThrow("Plugged in: cafe:4010.");
  expect(() => chooseDevice([], "dead:beef")).toThrow("No USB device is plugged in.");
});

Deno.test("a vendor's interface is preferred, unless the options name another", () => {
  const at = (...addresses) => addresses.map((address) => ({ address, packetSize: 64 }));
  const interfaces = [
    { number: 0, alternate: 0, classCode: 0x0a, endpoints: at(0x81, 0x01) },
    { number: 1, alternate: 0, classCode: 0xff, endpoints: [] },
    { number: 1, alternate: 1, classCode: 0xff, endpoints: at(0x82, 0x83) },
  ];
  const choose = (options) => chooseRoute("cafe:4010", interfaces, toUsbSettings(options));
  expect(choose({}).setting).toBe(interfaces[2]);
  expect(choose({ inEndpoint: "3" }).in.address).toBe(0x83);
  for (const options of [{ mode: "loop" }, { interface: "0" }, { inEndpoint: "0x81" }]) {
    expect(choose(options).setting).toBe(interfaces[0]);
  }
  expect(() => choose({ outEndpoint: 2 })).toThrow(
    "It has interface 0 with IN 0x81, OUT 0x01; interface 1 (setting 1) with IN 0x82, IN 0x83.",
  );
});

Deno.test("a running counter on IN is recognised, and a missing packet is counted", async () => {
  for (const [width, little] of [[1, true], [2, false], [4, true]]) {
    const stream = counter(width, little, 0, 50_000);
    let at = 0;
    const device = modelDevice(({ buffer }, count) => {
      if (count === 5) at += 64;
      buffer.set(stream.subarray(at, at += buffer.length));
      return buffer.length;
    });
    const { runs: [run], notes } = await device.measure({ mode: "in", bytes: 40_960 });
    expect(run).toMatchObject({ pattern: "counter", lost: 64, corrupted: 0, extra: 0 });
    expect([run.stream.bits, notes]).toEqual([8 * width, []]);
  }
});
