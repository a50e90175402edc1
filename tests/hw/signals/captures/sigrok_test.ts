import { zipSync } from "fflate";
import { analyseCapture, expect } from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";
import { testWith, tool } from "../../../support/tools.ts";
import { analyse, BITS, encode, expectRefusal, expectSignal, saved, session } from "./files.ts";

const ONE_PROBE = "capturefile=logic-1\nsamplerate=20 kHz\nunitsize=1\ntotal probes=1\nprobe1=PWM";
const LOGIC = { "logic-1": Uint8Array.from(BITS) };

Deno.test("a first-version session has one member, and spaces around its equals signs", async () => {
  const metadata = "capturefile = logic-1\nunitsize = 1\nsamplerate = 0.02 MHz\nprobe1 = a\\sb\n" +
    "probe2 = idle";
  for (const level of [0, 9]) {
    const analysis = await analyse(session(metadata, LOGIC, { version: "1", level }));
    expect(analysis).toMatchObject({ format: "sigrok", resolution: 50e-6, duration: 5.5e-3 });
    expect(analysis.channels).toMatchObject([{ name: "a b" }, { name: "idle", stuck: "low" }]);
    expectSignal(analysis.channels[0]);
  }
});

Deno.test("chunks are joined by number, at any unit size, even inside a sample", async () => {
  for (const unit of [1, 2, 3, 4, 5, 8, 16]) {
    const bytes = Uint8Array.from(BITS.flatMap((bit) => [...Array(unit - 1).fill(0xff), bit << 7]));
    const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, n) => [
      `logic-1-${n + 1}`,
      bytes.slice(n * 7, n * 7 + 7),
    ]);
    const metadata = `samplerate=20000\nunitsize=${unit}\nprobe${unit * 8}=last`;
    const { channels } = await analyse(session(metadata, Object.fromEntries(chunks.reverse())));
    expectSignal(channels[0]);
  }
});

Deno.test("a member larger than a piece is streamed, and its damage is found", async () => {
  const bytes = Uint8Array.from({ length: 1e6 }, (_, n) => BITS[n % 20]);
  const file = session(ONE_PROBE, { "logic-1": bytes });
  expect((await analyse(file)).channels[0]).toMatchObject({ periods: 49_999, frequency: 1000 });
  for (const at of [40, 60, 1000]) {
    await expectRefusal(file.with(at, file[at] ^ 0x55), /member logic-1, at byte 0, is damaged/);
  }
});

Deno.test("an analog probe is thresholded with hysteresis, or where the user says", async () => {
  // Between 1 V and 2 V; each fall lingers at 1.45 V for a sample, and each rest has a bump.
  const volts = BITS.map((bit, n) => n % 20 === 9 ? 1.45 : n % 20 === 15 ? 1.55 : 1 + bit);
  const members = { "analog-1-2-1": new Uint8Array(Float32Array.from(volts).buffer) };
  const file = session("samplerate=20 kHz\nanalog2=A0", members);
  const { channels: [channel] } = await analyse(file);
  expectSignal(channel);
  expect(channel.thresholds).toEqual({ low: 1.4, high: 1.6 });
  expect((await analyse(file, { threshold: 1.5 })).channels[0].periods).toBe(10);
});

Deno.test("a missing sample rate is asked for, and a given one replaces the file's", async () => {
  const bare = session("unitsize=1\nprobe1=PWM", LOGIC);
  await expectRefusal(bare, /states no sample rate\n.*--sample-rate/);
  expectSignal((await analyse(bare, { sampleRate: "20k" })).channels[0]);
  const { channels, notes } = await analyse(session(ONE_PROBE, LOGIC), { sampleRate: 40e3 });
  expect(channels[0].frequency).toBe(2000);
  expect(notes).toEqual(["The given sample rate replaces the file's 20000 Hz."]);
});

Deno.test("a broken or foreign archive is refused with its place", async () => {
  const chunk = Uint8Array.of(1, 0, 1);
  for (
    const [file, message] of [
      [session(ONE_PROBE, LOGIC).slice(0, 150), /cut off at byte 150/],
      [session(ONE_PROBE, { "logic-1-1": chunk, "logic-1-3": chunk }), /logic-1-2 is missing/],
      [session(ONE_PROBE, LOGIC, { level: 0 }).with(50, 7), /logic-1, at byte 0, is damaged/],
      [session(ONE_PROBE, LOGIC, { version: "3" }), /version "3"/],
      [session(`${ONE_PROBE}\nunitsize=2`, { "logic-1": chunk }), /ends inside a sample/],
      [session(`${ONE_PROBE}\nunitsize=0`, LOGIC), /"0" for unitsize/],
      [session(`${ONE_PROBE}\nsamplerate=fast`, LOGIC), /"fast" for samplerate/],
      [session(ONE_PROBE, { "logic-1": new Uint8Array() }), /no samples/],
      [session(" ".repeat(2e6), LOGIC), /metadata is over the limit/],
      [zipSync({ "meta.json": encode("{}") }), /Logic 2 session \(.sal\).*\n.*Export Raw Data/],
      [zipSync({ "a.csv": encode("0") }), /no sigrok or DSView session\nUnzip it/],
    ]
  ) await expectRefusal(file, message);
});

testWith(tool("zip"), "an archive with 64-bit sizes is read", async () => {
  const cwd = scratchFolder({ ...LOGIC, version: "2", metadata: `[device 1]\n${ONE_PROBE}` });
  const args = ["-fz", "wide.sr", "logic-1", "version", "metadata"];
  await new Deno.Command("zip", { args, cwd }).output();
  expectSignal((await analyseCapture(`${cwd}/wide.sr`)).channels[0]);
});

async function sigrok(...args) {
  return (await new Deno.Command("sigrok-cli", { args }).output()).stdout;
}

testWith(
  tool("sigrok-cli"),
  "each format that sigrok-cli writes gives the same figures",
  async () => {
    // At 12 MHz a sample lasts no whole number of nanoseconds.
    const source = saved(session(ONE_PROBE.replace("20 kHz", "12 MHz"), LOGIC));
    const rewritten = `${source}.sr`;
    await sigrok("-i", source, "-o", rewritten);
    const files = [Deno.readFileSync(rewritten)];
    const csv = [
      "",
      ":time=true",
      ":time=true:dedup=true",
      ":label=channel:time=true",
      ":label=off",
    ];
    for (const format of ["vcd", ...csv.map((options) => `csv${options}`)]) {
      files.push(await sigrok("-i", source, "-O", format));
    }
    for (const file of files) {
      const { channels: [{ name, periods, frequency, duty }] } = await analyse(file);
      expect([name.split(".").at(-1), periods]).toEqual(["PWM", 5]);
      expect(frequency / 600e3).toBeCloseTo(1, 4);
      expect(duty).toBeCloseTo(0.25, 3);
    }
  },
);

testWith(tool("sigrok-cli"), "the demo driver's sine has 20 samples a period", async () => {
  const path = `${saved("")}.sr`;
  await sigrok("-d", "demo:logic_channels=20", "-C", "D17,A1", "--samples", "400", "-o", path);
  const { channels } = await analyseCapture(path);
  expect(channels).toMatchObject([{ name: "D17" }, { name: "A1", frequency: 200e3 / 20 }]);
});
