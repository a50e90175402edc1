import { expect, readCapture } from "gridbench";
import { analyse, BITS, expectRefusal, expectSignal, RATE, saved } from "./files.ts";

const rows = (row) => BITS.map((bit, n) => row(bit, n / RATE, n)).join("\n") + "\n";
const ILA = "Sample in Buffer,Sample in Window,TRIGGER,bus[71:0]\n";
const ila = (radix, cell) =>
  ILA + (radix && `Radix - UNSIGNED,UNSIGNED,UNSIGNED,${radix}\n`) +
  rows((bit, _, n) => `${n},${n},0,${cell(bit)}`);

/** Each is the name that finds the signal, the file, and whether it needs a sample rate. */
const FILES = {
  "GW Instek with two channels": [
    "CH2",
    "Source,CH1,Source,CH2,\nMode,Detail,Mode,Detail,\nWaveform Data,,Waveform Data,,\n" +
    rows((bit, t) => `${t},0.2,${t},${bit * 5},`),
  ],
  "GW Instek in its fast mode": [
    "CH1",
    "Source,CH1,\nSampling Period,5.000E-05,\nFirmware, V1.12,\nWaveform Data,\n" +
    rows((bit) => `${bit * 80 - 3},`),
  ],
  "LTspice with a node called s": ["s", "time\tV(s)\n" + rows((bit, t) => `${t}\t${bit * 5}`)],
  "Rohde & Schwarz": ["C2", "in s,C1 in V,C2 in V\n" + rows((bit, t) => `${t},0.1,${bit * 5}`)],
  "Rigol with a space in a name": ["CH1", "Time (s),CH 1 (V)\n" + rows((b, t) => `${t},${b * 5}`)],
  "LeCroy": [
    "column 2",
    "LECROYHDO9404,1,Waveform\nSegments,1,SegmentSize,110\nSegment,TrigTime,TimeSinceSegment1\n" +
    "#1,01-Jan-2024 00:00:00,0\nTime,Ampl\n" + rows((bit, t) => `${t},${bit * 5}`),
  ],
  "a Power Profiler with each line twice": [
    "D1",
    "Timestamp(ms),D0-D7,D1\n" + rows((bit, _, n) => `${n / 20},1${bit}000000,${bit}`),
  ],
  "a script that logs bits": ["port[2]", "t (s),port\n" + rows((bit, t) => `${t},0${bit}10`)],
  "a script that logs hex": ["port[4]", "t (s),port\n" + rows((bit, t) => `${t},0x${bit}e`)],
  "an ILA with a bus wider than a double": [
    "bus[0]",
    ila("HEX", (bit) => `b${"f".repeat(16)}${bit ? "b" : "a"}`),
    true,
  ],
  "an ILA with a signed bus": ["bus[71]", ila("SIGNED", (bit) => bit ? -5 : 7), true],
  "an ILA that names no radix": ["bus[1]", ila("", (bit) => bit ? "0e" : "0c"), true],
  "an ILA's whole bus as a number": ["bus[71:0]", ila("UNSIGNED", (bit) => 9 + bit * 90), true],
  "Signal Tap": [
    "io[1]",
    "Groups:\nio[1..0] =, io[1], io[0],  binary\n\nData:\ntime unit: ns, io[1..0], io[1], io[0], \n" +
    rows((bit, _, n) => n ? `${n}, ${bit}0, ${bit}, 0, ` : "0, XX, X, X, "),
    true,
  ],
};

for (const [instrument, [channel, file, needsRate]] of Object.entries(FILES)) {
  Deno.test(`CSV from ${instrument} is read with nothing to note`, async () => {
    if (needsRate) await expectRefusal(file, /--sample-rate/);
    const { channels, notes } = await analyse(file, {
      channel,
      ...needsRate && { sampleRate: RATE },
    });
    expectSignal(channels[0]);
    expect(notes).toEqual([]);
  });
}

Deno.test("the picoseconds in an ILA's VCD are samples", async () => {
  const file = "$timescale 1ps $end $scope module dut $end $var reg 1 ! pwm $end\n" +
    "$var reg 1 ? _TRIGGER $end $var reg 1 @ _WINDOW $end $upscope $end $enddefinitions $end\n" +
    rows((bit, _, n) => `#${n} ${bit}!`);
  await expectRefusal(file, /each sample 1 ps\n.*--sample-rate/);
  expectSignal((await analyse(file, { sampleRate: RATE })).channels[0]);
});

const notesOf = async (file, options) => (await analyse(file, options)).notes.join("\n");

Deno.test("what an instrument joined together is noted or refused", async () => {
  const windows = ILA + rows((bit, _, n) => `${n},${n % 64},0,${bit}`);
  expect(await notesOf(windows, { sampleRate: RATE })).toContain("several windows");
  expect(await notesOf(FILES.LeCroy[1].replace("Segments,1", "Segments,2"))).toContain("segments");
  await expectRefusal("time\tV(a)\nStep Information: R=1K  (Run: 1/2)\n0\t1\n", /Export one run/);
});

Deno.test("times that fall are refused, unless the instrument is known to write them so", async () => {
  await expectRefusal("Time (s),a\n" + rows((bit, t) => `${-t},${bit}`), /before the time above/);
});

Deno.test("a first row without a time is left out with a note, and is no heading", async () => {
  for (const time of ["", "n/a", "NaN", "-", "#DIV/0!", "#N/A", "about 0", "０"]) {
    const file = `Time (s),a,b\n${time},0,1\n` + rows((bit, t) => `${t},${bit},1`);
    const { channels, notes } = await analyse(file);
    expect(channels.map(({ name }) => name)).toEqual(["a", "b"]);
    expect(notes).toEqual(["Line 2 has no time, and is left out."]);
  }
});

Deno.test("a spreadsheet's error is no comment, and a unit in wide brackets is a unit", async () => {
  const file = (odd) =>
    "Time（ms）,a\n" + rows((bit, _, n) => `${n === odd ? "#REF!" : n / 20},${bit}`);
  expectSignal((await analyse(file())).channels[0]);
  await expectRefusal(file(5), /line 7, column 1, "#REF!" is no time/);
});

Deno.test("the report says where its times and thresholds come from", async () => {
  const volts = "Time (ms),a\n" + rows((bit, _, n) => `${n / 20},${bit * 5}`);
  expect(await analyse(volts)).toMatchObject({
    timeBase: "column 1, in milliseconds, by its heading",
    channels: [{ thresholds: { low: 2, high: 3 }, thresholdsFrom: "range" }],
  });
  expect((await analyse(volts, { threshold: 1 })).channels[0].thresholdsFrom).toBe("given");
  expect((await analyse("a\n" + rows((bit) => bit), { sampleRate: RATE })).timeBase)
    .toBe("the rows, counted at the given sample rate, 20 kHz");
});

Deno.test("a stated rate that does not fit the times is noted", async () => {
  const stating = (rate) => `Sample Rate,${rate}\nTime (s),a\n` + rows((bit, t) => `${t},${bit}`);
  expect(await notesOf(stating(RATE))).toBe("");
  expect(await notesOf(stating(40_000))).toContain("every 25 µs, but its rows are 50 µs apart");
  expect(await notesOf(stating(1500))).toContain("a is above half the sample rate of 1.5 kHz");
  const changesOnly = "Sample Rate,1e6\nTime (s),a\n" + rows((_, t, n) => `${t},${n % 2}`);
  expect(await notesOf(changesOnly)).toBe("");
  expect(await notesOf("a\n" + rows((_, __, n) => n % 2), { sampleRate: 1 })).toContain("alias");
});

Deno.test("analog edges that depend on the thresholds are noted, with others to try", async () => {
  const scope = (volts) => "Time (s),a\n" + rows((bit, t, n) => `${t},${volts(bit, n)}`);
  const spiked = scope((bit, n) => n === 7 ? 10 : bit * 3);
  expect(await notesOf(spiked)).toMatch(/spike.*2 edges.*11 edges.* --threshold 1\.\.2\./);
  expectSignal((await analyse(spiked, { threshold: [1, 2] })).channels[0]);
  const sagging = scope((bit, n) => n % 20 === 12 || n % 20 === 13 ? 6.5 : bit * 10);
  expect(await notesOf(sagging)).toContain("21 edges, but 11 with the wider --threshold 2.5..7.5");
  expect(await notesOf(scope((_, n) => n % 2 * 0.04))).toContain("pulses of a single sample");
  expect(await notesOf(scope((bit, n) => n === 4 ? 1.5 : bit * 3))).toBe("");
  expect((await readCapture(saved(spiked))).notes.join()).toContain("spike");
});

Deno.test("a stretch has the periods inside it, on the file's own clock", async () => {
  // It rises at -1.75 ms, and then every millisecond.
  const file = "Time (ms),a\n" + rows((bit, _, n) => `${(n - 40) / 20},${bit}`);
  const { start, duration, channels } = await analyse(file, { from: "-0.75ms", to: 0.00125 });
  expect([start, duration, channels[0].periods]).toEqual([-0.00075, 0.002, 2]);
  expect(await readCapture(saved(file), { from: "0.3ms", to: "0.4ms" }))
    .toMatchObject({ start: 0.0003, end: 0.0004, channels: [{ initial: true, edges: [] }] });
  await expectRefusal(file, /runs from -2 ms to 3.45 ms/, { from: "1s" });
  await expectRefusal(file, /not after the start/, { from: "2ms", to: "1ms" });
});
