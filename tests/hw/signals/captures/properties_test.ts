import * as fc from "fast-check";
import { gzipSync } from "fflate";
import { expect, readCapture, toVcd } from "gridbench";
import { ROOT, testWith, tool } from "../../../support/tools.ts";
import {
  analogPart,
  analyse,
  BITS,
  digitalPart,
  dsview,
  DSVIEW_HEADER,
  encode,
  saleae,
  saved,
  session,
} from "./files.ts";

const METADATA = "samplerate=20 kHz\nunitsize=2\nprobe1=a\nprobe10=b\nanalog17=c";
const MEMBERS = {
  "logic-1-1": Uint8Array.from(BITS),
  "analog-1-17-1": new Uint8Array(Float32Array.from(BITS).buffer),
};
const lines = (line) => BITS.slice(0, 30).map(line).join("\n") + "\n";

const VCD = "$timescale 1 ns $end $scope module m $end $var wire 1 ! a $end\n" +
  '$var reg 4 " b [3:0] $end $upscope $end $enddefinitions $end $dumpvars x! $end\n' +
  lines((bit, n) => `#${n * 7} ${bit}! b1${bit} "`);
const SCOPE_CSV = "#Samples: 30\nX,CH1,Start,Increment,\nSequence,Volt,-1e-3,5e-5\n" +
  lines((bit, n) => `${n},${bit * 3.3}e+00,`);
const LOGIC_CSV = '"Time [s]";a;Data[Hex]\n' + lines((bit, n) => `${n},5 ms;${bit};${bit}F`);

const BUS_CSV = "Time (us),a[3:0],D7-D0,b[9..2]\n" +
  lines((bit, n) => `${n},001${bit},0x${bit}f,${-bit * 7}`);

/** Each is the bytes to alter, what makes a file of them, and any tool that reading it needs. */
const INPUTS = {
  "a session's archive": [session(METADATA, MEMBERS), (bytes) => bytes],
  "a session's metadata": [
    encode(METADATA),
    (bytes) => session(new TextDecoder().decode(bytes), MEMBERS),
  ],
  "a VCD file": [encode(VCD), (bytes) => bytes],
  "a scope's CSV": [encode(SCOPE_CSV), (bytes) => bytes],
  "a logic analyser's CSV": [encode(LOGIC_CSV), (bytes) => bytes],
  "a CSV of buses": [encode(BUS_CSV), (bytes) => bytes],
  "a gzipped file": [gzipSync(encode(VCD), { mtime: 0 }), (bytes) => bytes],
  "a digital Saleae export": [
    saleae(1, 0, [["BigUint64", 1], ...digitalPart(1)]),
    (bytes) => bytes,
  ],
  "an analog Saleae export": [saleae(0, 1, analogPart(0)), (bytes) => bytes],
  "a DSView archive": [dsview(), (bytes) => bytes],
  "a DSView header": [encode(DSVIEW_HEADER), (bytes) => dsview(new TextDecoder().decode(bytes))],
  "an FST file": [
    Deno.readFileSync(`${ROOT}/tests/fixtures/captures/pwm.fst`),
    (bytes) => bytes,
    tool("fst2vcd", "gtkwave"),
  ],
};

const telling = fc.constantFrom(...encode('0019.,;e-"\n\t #$xb[:'), 0, 0xff);

function alterations(original) {
  const place = fc.nat(original.length - 1);
  const edit = fc.tuple(
    place,
    fc.nat(3),
    fc.array(fc.oneof(telling, fc.nat(255)), { maxLength: 3 }),
  );
  return fc.tuple(fc.array(edit, { maxLength: 4 }), fc.option(place, { freq: 2 }), fc.boolean())
    .map(([edits, cut, inPlace]) => {
      const bytes = [...original];
      for (const [at, removed, added] of edits) {
        bytes.splice(at, inPlace ? added.length : removed, ...added);
      }
      return Uint8Array.from(bytes.slice(0, cut ?? Infinity));
    });
}

function numbersIn(value) {
  return typeof value === "object" ? Object.values(value ?? {}).flatMap(numbersIn) : [value];
}

const RUNS = { seed: 6, numRuns: 120 };

for (const [kind, [original, fileOf, needs = []]] of Object.entries(INPUTS)) {
  testWith(needs, `${kind}, cut or altered, gives sound figures or our own error`, async () => {
    expect((await analyse(fileOf(original))).channels[0].periods).toBeGreaterThan(0);
    await fc.assert(
      fc.asyncProperty(alterations(original), async (bytes) => {
        const analysis = await analyse(fileOf(bytes)).catch((error) => {
          if (error.name !== "UsageError") throw error;
        });
        const numbers = numbersIn(analysis).filter((value) => typeof value === "number");
        expect(numbers.every(Number.isFinite)).toBe(true);
        for (const { duty } of analysis?.channels ?? []) expect(duty >= 0 && duty <= 1).toBe(true);
      }),
      RUNS,
    );
  });
}

Deno.test("a session's edges are those of a plain walk over its samples, at any unit size", async () => {
  const runs = fc.array(fc.tuple(fc.nat(255), fc.integer({ min: 1, max: 23 })), { minLength: 3 });
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 5 }),
      fc.nat(39),
      runs,
      async (size, place, runs) => {
        const bit = place % (size * 8);
        const samples = runs.flatMap(([value, length]) => new Array(length).fill(value));
        const bytes = samples.flatMap((value, n) =>
          Array.from({ length: size }, (_, at) => at === bit >> 3 ? value : n * 37 % 256)
        );
        const metadata = `samplerate=1 Hz\nunitsize=${size}\nprobe${bit + 1}=a`;
        const trace = await readCapture(
          saved(session(metadata, { "logic-1": Uint8Array.from(bytes) })),
        );
        const levels = samples.map((value) => value >> bit % 8 & 1);
        expect(trace.channels[0].edges)
          .toEqual(levels.flatMap((level, n) => n > 0 && level !== levels[n - 1] ? n : []));
      },
    ),
    RUNS,
  );
});

Deno.test("any trace comes back from its VCD export with the same edges", async () => {
  const channel = fc.tuple(fc.boolean(), fc.uniqueArray(fc.integer({ min: 1, max: 2 ** 31 - 1 })));
  await fc.assert(
    fc.asyncProperty(
      fc.array(channel, { minLength: 1, maxLength: 100, size: "medium" }),
      async (lines) => {
        const channels = lines.map(([initial, cycles], n) => (
          { name: `p${n}`, initial, edges: cycles.sort((a, b) => a - b).map((c) => c / 16e6) }
        ));
        const trace = { clock: "emulated", resolution: 1 / 16e6, start: 0, end: 135, channels };
        const read = await readCapture(saved(toVcd(trace)));
        expect(read.channels).toEqual(channels.map((c) => ({ ...c, name: `gridbench.${c.name}` })));
      },
    ),
    { ...RUNS, numRuns: 20 },
  );
});
