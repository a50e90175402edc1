// Devices that are measured as they are: their own stream, and their own commands.
import { benchmarkLink, expect, onLinkProgress, PartialRunError } from "gridbench";
import { SimulatedLink } from "./simulated_link.ts";
import { counter, text } from "./streams.ts";

const NO_ECHO = { answer: () => [] };

/** A far end that sends `bytes` at an even pace, in lumps. `late` delays each lump. */
function streaming(bytes: Uint8Array, rate: number, { from = 0, lump = 64, late = () => 0 } = {}) {
  const link = new SimulatedLink(NO_ECHO, 115_200);
  for (let at = 0; at < bytes.length; at += lump) {
    link.say(from + (at + lump) / rate + late(), bytes.subarray(at, at + lump));
  }
  return link;
}

/** A far end that hands each line that it hears to `reply`, which says when to answer what. */
function obeying(reply: (line: string, count: number) => [number, string][], bootSeconds = 0) {
  let line = "", count = 0;
  const link = new SimulatedLink({
    bootSeconds,
    answer(byte, now) {
      if (byte !== 0x0d) line += String.fromCharCode(byte);
      else {
        for (const [delay, words] of reply(line, count++)) link.say(now + delay, text(words));
        line = "";
      }
      return [];
    },
  });
  return link;
}

Deno.test("listening sends nothing, and times a stream to 0.1% though its bytes are read late", async () => {
  let seed = 7;
  const late = () => (seed = seed * 48_271 % 0x7fffffff) % 2 * 0.006;
  const link = streaming(counter(2, false, 0, 24_000), 9876, { from: 1.5, late });
  const result = await benchmarkLink(link, { mode: "listen" });
  expect(Math.abs(result.bytesPerSecond / 9876 - 1)).toBeLessThan(0.001);
  expect(result).toMatchObject({ confirmed: true, lost: 0, bytesSent: 0, notes: [] });
  expect(result.stream).toMatchObject({ bits: 16, byteOrder: "big", steady: true });
  expect([link.bauds.size, result.intervals.length]).toEqual([0, 4]);
  expect(result.stream.firstByteAfter).toBeCloseTo(1.51, 1);
});

Deno.test("lines that come in bursts give the rate of whole bursts, and the lines lost", async () => {
  const link = new SimulatedLink(NO_ECHO);
  for (let line = 0; line < 12; line++) {
    const bytes = text(`count=${line + (line < 5 ? 100 : 103)}\n`);
    bytes.forEach((byte, at) => link.say(line * 0.3 + at * 0.001, [byte]));
  }
  const result = await benchmarkLink(link, { mode: "listen", duration: 2.105 });
  expect(result.bytesPerSecond / (10 / 0.3)).toBeCloseTo(1, 6);
  expect(result.longestSilence).toBeCloseTo(0.291, 6);
  expect(result).toMatchObject({ lines: { count: 7, lost: 3 }, lost: NaN, confirmed: true });
});

Deno.test("a stream that pauses or stops gets its mean rate, with the silence in it", async () => {
  const bytes = counter(1, true, 0, 3000);
  const paused = streaming(bytes.subarray(0, 500), 1000, { lump: 10 });
  for (let at = 500; at < 3000; at += 10) {
    paused.say(1.015 + at / 1000, bytes.subarray(at, at + 10));
  }
  const stopped = streaming(bytes.subarray(0, 1000), 1000, { lump: 10 });
  for (const link of [paused, stopped]) {
    const result = await benchmarkLink(link, { mode: "listen" });
    expect(result.bytesPerSecond).toBeCloseTo(500, 6);
    expect(result.longestSilence).toBeCloseTo(1.01, 1);
    expect([result.stream.steady, result.intervals[2].bytes]).toEqual([false, 0]);
  }
});

Deno.test("other data gives a rate, says that nothing was verified, and can be kept", async () => {
  const bytes = text("hello\n".repeat(100)), kept = [];
  const onBytes = (piece: Uint8Array) => kept.push(...piece);
  const result = await benchmarkLink(streaming(bytes, 1000), {
    mode: "listen",
    bytes: 300,
    onBytes,
  });
  expect(result).toMatchObject({ confirmed: false, lost: NaN, bytesReceived: 300 });
  expect(result.notes.join()).toContain("Nothing was verified");
  expect(kept).toEqual([...bytes.subarray(0, 300)]);
});

Deno.test("a silent device is an error, and an unplugged one keeps its figures", async () => {
  await expect(benchmarkLink(new SimulatedLink(), { mode: "listen", timeout: 1 }))
    .rejects.toThrow(/nothing came in 1 s\n.*--send/);
  const link = streaming(counter(1, true, 0, 3000), 1000);
  link.far = { unplugAt: 1 };
  const error = await benchmarkLink(link, { mode: "listen" }).catch((error) => error);
  expect(error).toBeInstanceOf(PartialRunError);
  expect(error.result).toMatchObject({ ended: "disconnected", bytesReceived: 960, lost: 0 });
});

Deno.test("a start command reaches a board that was still starting, with or without a greeting", async () => {
  for (const greeting of ["", "ready\n"]) {
    const link = obeying(() => Array.from({ length: 50 }, (_, n) => [n / 10, `${n + 10}\n`]), 1);
    link.say(1, text(greeting));
    const result = await benchmarkLink(link, { mode: "listen", send: "go\r", duration: 1.95 });
    expect(result).toMatchObject({ lines: { count: 20, lost: 0 }, bytesSent: 6 });
  }
});

Deno.test("a device that streams is named and quoted, not blamed on the baud rate", async () => {
  const count = text(Array.from({ length: 2000 }, (_, n) => `count=${n}\n`).join(""));
  await expect(benchmarkLink(streaming(counter(1, true, 0, 20_000), 2000)))
    .rejects.toThrow(/sends a counter from 0 to 255, such as \w\w \w\w[^]*--mode listen/);
  await expect(benchmarkLink(streaming(count, 2000)))
    .rejects.toThrow(/sends numbered lines, such as "count=\d+"[^]*--mode listen/);
});

Deno.test("a greeting at the rate asked for is quoted, whatever other rates made of it", async () => {
  const link = new SimulatedLink({ baud: 9600, ...NO_ECHO }, 9600);
  link.say(0.02, text("Grbl 1.1h STATUS\r\n"));
  const { message } = await benchmarkLink(link, { baud: 9600 }).catch((error) => error);
  expect(message).toMatch(/sends text, such as "Grbl 1.1h STATUS", at 9600 baud[^]*--mode listen/);
  expect(message).not.toMatch(/garbage|ModemManager/);
});

Deno.test("a command is timed until its match, and a reply's rest never passes for the next", async () => {
  const link = obeying(() => [[0.004, "12"], [0.009, "34\r\n"], [0.012, "\r\nOK\r\n"]], 1.5);
  const histograms = [];
  onLinkProgress(link, ({ histogram }) => histograms.push(histogram));
  const result = await benchmarkLink(link, { send: "AT\r", expect: "\\d+", count: 40 });
  expect(result.replies).toEqual({ count: 40, missed: 0, sample: '"1234\\r\\n\\r\\nOK"' });
  expect(result.latency.min).toBeCloseTo(0.004, 9);
  expect(result.latency.max).toBeCloseTo(0.004, 9);
  expect(histograms.at(-1)[0].count).toBeGreaterThan(25);
});

Deno.test("a wrong or a late reply is missed, and is no sample", async () => {
  const link = obeying((_, n) => [[n === 6 ? 0.15 : 0.01, n === 3 ? "ERROR\r\n" : "OK\r\n"]]);
  const options = { send: "AT\r", expect: /^ok$/gi, count: 10, timeout: "100ms" };
  const { replies, latency, notes } = await benchmarkLink(link, options);
  expect([replies.count, replies.missed, notes.join()])
    .toEqual([8, 2, expect.stringContaining('got "ERROR"')]);
  expect(latency.min).toBeCloseTo(0.01, 9);
  expect(latency.max).toBeCloseTo(0.01, 9);
});

Deno.test("a command that never works says what came back, and what it may lack", async () => {
  const modem = () => obeying(() => [[0.01, "ERROR\r\n"]]);
  await expect(benchmarkLink(modem(), { send: "AT\r", expect: "OK" }))
    .rejects.toThrow('it sent "ERROR", which does not match OK');
  await expect(benchmarkLink(modem(), { send: "AT", expect: "OK" }))
    .rejects.toThrow(/nothing came back\n.*no line ending/);
});

Deno.test("without the search, no Firmata byte is sent and no time is spent", async () => {
  const heard = [], link = new SimulatedLink({ answer: (byte) => (heard.push(byte), []) });
  await benchmarkLink(link, { mode: "send", bytes: 100, search: false });
  expect([heard.length, link.clock.now() < 0.1]).toEqual([100, true]);
  expect(await benchmarkLink(new SimulatedLink({ bootSeconds: 2 }), { bytes: 500, search: false }))
    .toMatchObject({ bytesReceived: 500, lost: 0, extra: 0 });
});

Deno.test("options that would be ignored or could never work are refused", async () => {
  const refusals = [
    [{ send: "?" }, "send goes with expect"],
    [{ expect: "ok" }, "needs a command"],
    [{ send: "?", expect: "<Idle|" }, "matches even an empty reply"],
    [{ send: "?", expect: "(" }, "no regular expression"],
    [{ send: "?", expect: "ok", mode: "echo" }, "cannot go with echo mode"],
    [{ mode: "listen", packet: 8 }, "packet has no use in listen mode"],
    [{ mode: "receive", search: false }, "use listen mode"],
  ];
  for (const [options, message] of refusals) {
    await expect(benchmarkLink(new SimulatedLink(), options)).rejects.toThrow(message);
  }
});
