import {
  benchmarkLink,
  expect,
  onLinkProgress,
  sweepLink,
  UsageError,
  withFaults,
} from "gridbench";
import { LatencyRecord } from "../../../hw/link_bench/latency_record.ts";
import { MOST_INTERVALS } from "../../../hw/link_bench/meter.ts";
import { SimulatedLink } from "./simulated_link.ts";

Deno.test("a paced echo's rate is right to 1%, from 9,600 to 3,000,000 baud", async () => {
  const baud = [9600, 115_200, 3e6];
  const results = await sweepLink(new SimulatedLink({ delay: 0.002 }), { baud, duration: 0.4 });
  expect(results.map((result) => result.baud)).toEqual(baud);
  for (const { bytesPerSecond, bitsPerSecond, baud } of results) {
    expect(Math.abs(bytesPerSecond / (baud / 10) - 1)).toBeLessThan(0.01);
    expect(bitsPerSecond).toBe(8 * bytesPerSecond);
  }
});

Deno.test("faults in the warm-up and in the last byte are counted", async () => {
  // The far end is first asked twice, with four bytes each time.
  let at = -8;
  const answer = (byte: number) => [0, 999].includes(at++) ? [] : at === 21 ? [byte ^ 1] : [byte];
  expect(await benchmarkLink(new SimulatedLink({ answer }), { bytes: "1k" }))
    .toMatchObject({ bytesSent: 1000, bytesReceived: 998, lost: 2, corrupted: 1, extra: 0 });
});

Deno.test("a lost burst longer than the window does not end the run", async () => {
  let at = 0;
  const answer = (byte: number) => ++at > 1000 && at <= 1700 ? [] : [byte];
  expect(await benchmarkLink(new SimulatedLink({ answer }), { bytes: 3000 }))
    .toMatchObject({ ended: "complete", lost: 700, corrupted: 0, extra: 0 });
});

Deno.test("intervals cover the run, add up, and show a stall", async () => {
  const answer = (byte: number, at: number) => at > 0.5 && at < 1.4 ? [] : [byte];
  const result = await benchmarkLink(new SimulatedLink({ answer }), { interval: "250ms" });
  const { intervals } = result;
  expect(intervals.map(({ start }) => start)).toEqual([
    0,
    ...intervals.slice(0, -1).map(({ end }) => end),
  ]);
  expect(intervals.at(-1)?.end).toBe(result.seconds);
  expect(intervals.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(result.bytesReceived);
  expect(intervals.map(({ bytes }) => bytes)).toContain(0);
});

Deno.test("a long run's intervals grow longer, not more", async () => {
  const { intervals } = await benchmarkLink(new SimulatedLink(), { duration: 1, interval: "1ms" });
  expect(intervals.length).toBeGreaterThan(MOST_INTERVALS / 2 - 2);
  expect(intervals.length).toBeLessThanOrEqual(MOST_INTERVALS);
});

Deno.test("latency is the delay plus each packet's time on the wire", async () => {
  const link = new SimulatedLink({ delay: 0.005, timer: 1e-9 }, 10_000);
  const results = await sweepLink(link, { mode: "latency", packet: [1, 20], count: 7 });
  expect(results.map(({ latency }) => latency?.count)).toEqual([7, 7]);
  expect(results[0].latency?.p50).toBeCloseTo(0.006, 6);
  expect(results[1].latency?.p99).toBeCloseTo(0.025, 6);
});

Deno.test("a lost round trip is counted as lost, and is no latency sample", async () => {
  const link = withFaults(new SimulatedLink(), { drop: 0.05, spare: 8, seed: 3 });
  const { lost, latency } = await benchmarkLink(link, { mode: "latency", count: 200 });
  expect(link.injected.dropped).toBeGreaterThan(3);
  expect([lost, latency?.count]).toEqual([link.injected.dropped, 200 - link.injected.dropped]);
  expect(latency?.max).toBeLessThan(0.002);
});

Deno.test("percentiles are by nearest rank, and the histogram holds every sample", () => {
  const record = new LatencyRecord();
  for (let ms = 1000; ms >= 1; ms--) record.add(ms / 1000);
  const { min, p50, p90, p99, max, mean, histogram } = record.summary()!;
  for (const [got, wanted] of [[p50, 0.5], [p90, 0.9], [p99, 0.99], [mean, 0.5005]]) {
    expect(Math.abs(got / wanted - 1)).toBeLessThan(0.001);
  }
  expect([min, max, histogram[0].from, histogram.at(-1)?.to]).toEqual([0.001, 1, 0.001, 1]);
  expect(histogram.reduce((sum, { count }) => sum + count, 0)).toBe(1000);
});

Deno.test("progress comes ten times a second, also through a wrapper", async () => {
  const link = new SimulatedLink(), heard = [];
  onLinkProgress(link, (progress) => heard.push(progress));
  await benchmarkLink(withFaults(link), { duration: 1 });
  expect(heard.length).toBeGreaterThanOrEqual(9);
  expect(heard[4].fraction).toBeCloseTo(0.5, 1);
  expect(heard[4].bytesPerSecond / 5760).toBeCloseTo(1, 1);
});

Deno.test("an abort gives the result so far, loses nothing and ends a sweep", async () => {
  const link = new SimulatedLink(), stop = new AbortController(), { signal } = stop;
  onLinkProgress(link, ({ seconds }) => seconds > 0.25 && stop.abort());
  const results = await sweepLink(link, { baud: [9600, 19_200], duration: "1h", signal });
  expect(results).toMatchObject([{ ended: "interrupted", lost: 0 }]);
  expect(results[0].seconds).toBeLessThan(0.5);
  expect(link.line.baud).toBe(57_600);
  expect(await benchmarkLink(link, { signal })).toMatchObject({
    ended: "interrupted",
    bytesSent: 0,
  });
});

Deno.test("a sweep keeps its earlier runs when a later rate cannot be had", async () => {
  const link = new SimulatedLink({ baud: 57_600 });
  const error = await sweepLink(link, { baud: [57_600, 9600], bytes: 100 }).catch((error) => error);
  expect(error.message).toContain("not at 9600 baud");
  expect(error.result[0]).toMatchObject({ ended: "complete", bytesReceived: 100 });
});

Deno.test("a plain echo cannot do receive mode, and the error says what can", async () => {
  await expect(benchmarkLink(new SimulatedLink(), { mode: "receive" })).rejects.toThrow("flash");
});

Deno.test("bad options are refused before a byte is sent", async () => {
  const link = new SimulatedLink();
  const bad = [
    { byte: 1 },
    { mode: "ping" },
    { bytes: NaN },
    { bytes: 0 },
    { baud: "fast" },
    { baud: 1 },
    { duration: 0 },
    { packet: "1M" },
    { packet: 64, window: 8 },
    { count: 5 },
  ];
  for (const options of bad) await expect(benchmarkLink(link, options)).rejects.toThrow(UsageError);
  await expect(sweepLink(link, { baud: [] })).rejects.toThrow(UsageError);
  expect(link.bauds.size).toBe(0);
});
