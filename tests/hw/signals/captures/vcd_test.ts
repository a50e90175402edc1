import { analyseTrace, expect, readCapture, toVcd } from "gridbench";
import { analyse, BITS, expectRefusal, expectSignal, saved } from "./files.ts";

function dump(body, variables = "$var wire 1 ! pwm $end", timescale = "$timescale 1 us $end") {
  return `${timescale}\n$scope module top $end\n${variables}\n$upscope $end\n` +
    `$enddefinitions $end\n${body}\n`;
}

const changes = (value, tick = (n) => n * 50) =>
  BITS.map((bit, n) => `#${tick(n)} ${value(bit)}`).join("\n");
const SIGNAL = changes((bit) => `${bit}!`);

Deno.test("any timescale gives seconds, also past 2^32 and 2^53 ticks", async () => {
  for (
    const [timescale, tick] of [
      ["10us", (n) => n * 5],
      ["\n\t100 ns\n", (n) => n * 500],
      ["1 fs", (n) => BigInt(n) * 50_000_000_000n],
      ["1ns", (n) => 1_700_000_000_000_000_001n + BigInt(n) * 50_000n],
    ]
  ) {
    const file = dump(changes((bit) => `${bit}!`, tick), undefined, `$timescale ${timescale} $end`);
    expectSignal((await analyse(file)).channels[0]);
  }
});

Deno.test("a dump with no timescale needs a rate", async () => {
  const file = dump(SIGNAL, undefined, "$date today $end");
  await expectRefusal(file, /no \$timescale\n.*--sample-rate/);
  expectSignal((await analyse(file, { sampleRate: "1M" })).channels[0]);
});

Deno.test("of several changes at one time the last wins", async () => {
  const file = dump(changes((bit) => `${1 - bit}! x! $comment 0! $end ${bit}!`));
  expectSignal((await analyse(file)).channels[0]);
  const repeated = dump("#0 0! #1 1! #1 0! #2 1! #3 0!");
  expect((await analyse(repeated)).channels[0].edges).toBe(2);
});

const WITH_UNKNOWNS = dump(
  "$dumpvars x! $end #5 1! #10 0! #20 1! #25 0! #30 1! #32 z! #34 0! #40 1! #41 0! #50 1! " +
    "#55 $dumpoff X! $end #90",
);

Deno.test("x to 1 is no edge, and a period that holds x or z is dropped", async () => {
  const { channels: [{ periods, duty, period }] } = await analyse(WITH_UNKNOWNS);
  expect([periods, period.max]).toEqual([2, 10e-6]);
  expect(duty).toBeCloseTo((0.5 + 0.1) / 2, 12);
});

Deno.test("unknown levels outlive loading and export", async () => {
  const trace = await readCapture(saved(WITH_UNKNOWNS));
  expect(trace.channels[0].unknown).toEqual([
    { from: 0, to: 5e-6 },
    { from: 32e-6, to: 34e-6 },
    { from: 55e-6, to: Infinity },
  ]);
  expect(analyseTrace(trace)[0].periods).toBe(2);
  expect(toVcd(trace).split("$enddefinitions $end")[1].trim().replaceAll("\n", " ")).toBe(
    "#0 x! #5 1! #10 0! #20 1! #25 0! #30 1! #32 x! #34 0! #40 1! #41 0! #50 1! #55 x! #90",
  );
});

const DESIGN = dump(
  changes((bit) => `${bit}$ b${bit ? "100" : "1"} # r${bit * 3.3} b b${bit ? "H" : "L"} 0 shi s`),
  `$var wire 1 $ clk $end $var reg 4 # count [3:0] $end $var real 64 b volts $end
   $scope begin a $end $var wire 1 $ clk $end $var wire 1 0 out [2] $end $var wire 1 ! en $end
   $upscope $end $scope begin b $end $var wire 1 " en $end $var string 0 s text $end $upscope $end`,
);

Deno.test("every one-bit variable is reported under its scopes", async () => {
  const { channels } = await analyse(DESIGN);
  expect(channels.map(({ name }) => name))
    .toEqual(["top.clk", "top.a.clk", "top.a.out[2]", "top.a.en", "top.b.en"]);
  channels.slice(0, 3).forEach(expectSignal);
  expect(channels[3].stuck).toBe("unknown");
});

Deno.test("a vector's bit, a real and a short name can be asked for", async () => {
  const { channels } = await analyse(DESIGN, { channel: ["count[2]", "volts", "CLK", "count[3]"] });
  channels.slice(0, 3).forEach(expectSignal);
  expect(channels[3]).toMatchObject({ name: "top.count[3]", stuck: "low" });
  await expectRefusal(DESIGN, /4 bits wide\n.*top\.count\[0\]/, { channel: "count" });
  await expectRefusal(DESIGN, /several channels\n.*top.a.en, top.b.en/, { channel: "en" });
  await expectRefusal(DESIGN, /no channel "count\[4\]"\nIt has top.clk/, { channel: "count[4]" });
});

Deno.test("a dump that stops after a whole value is read, with a note", async () => {
  expect((await analyse(dump(SIGNAL))).notes).toEqual([]);
  expect((await analyse(dump(SIGNAL).trimEnd())).notes[0]).toMatch(/line 115: .* cut off/);
});

Deno.test("a cut-off or damaged dump is refused with its line", async () => {
  for (
    const [file, message] of [
      ["$timescale 1ns $end\n$var wire 1", /cut off at line 2, inside the \$var of line 2/],
      ["$timescale 1ns $end\n", /cut off at line 1, before \$enddefinitions/],
      [dump(""), /before any value/],
      [dump("#0\n$dumpvars\n0!"), /cut off at line 8, inside the \$dumpvars of line 7/],
      [dump("#0 0!\n#100\n1"), /cut off at line 8, inside a value change/],
      [dump("#0 0!\n#100 1!\n#2"), /line 8, the time #2 is before/],
      [dump("#0 0!\n#1 1?"), /line 7, no \$var declares the identifier "\?"/],
      [dump("#0 0!\n#1e3"), /line 7, "#1e3" is no time/],
      [dump("#0 0!\nb12 !"), /line 7, "b12" is neither/],
      [dump("#0", undefined, "$timescale 1 week $end"), /line 1, "1 week" is no timescale/],
      [dump("#0 " + "1".repeat(5e6)), /line 6 is over the limit/],
    ]
  ) await expectRefusal(file, message);
});
