import { join } from "@std/path";
import { gzipSync } from "fflate";
import { analyseCapture, expect, readCapture } from "gridbench";
import { cli, scratchFolder } from "../../../support/cli.ts";
import { ROOT, testWith, tool } from "../../../support/tools.ts";
import {
  analogPart,
  analyse,
  digitalPart,
  dsview,
  DSVIEW_HEADER,
  encode,
  expectRefusal,
  expectSignal,
  saleae,
  saved,
} from "./files.ts";

const parts = (count) => ["BigUint64", count];

Deno.test("Saleae's binary export is read in both versions, digital and analog", async () => {
  for (const [type, part] of [digitalPart, analogPart].entries()) {
    for (const file of [saleae(0, type, part(0, -1)), saleae(1, type, [parts(1), ...part(1, 7)])]) {
      const { format, channels, notes } = await analyse(file);
      expect([format, notes]).toEqual(["saleae", []]);
      expectSignal(channels[0]);
    }
  }
});

Deno.test("no period spans a gap in a Saleae export", async () => {
  for (const [type, part] of [digitalPart, analogPart].entries()) {
    const { channels } = await analyse(saleae(1, type, [parts(2), ...part(1), ...part(1, 2)]));
    expect(channels[0]).toMatchObject({ periods: 10, pauses: { count: 0 } });
  }
});

Deno.test("the folder that Logic 2 exports is one capture", async () => {
  const folder = scratchFolder({
    "digital_10.bin": saleae(0, 0, digitalPart(0, 1)),
    "digital_2.bin": saleae(0, 0, digitalPart(0)),
    "analog_0.bin": saleae(0, 1, analogPart(0)),
  });
  const { channels } = await analyseCapture(folder);
  expect(channels.map(({ name }) => name)).toEqual(["digital_2", "digital_10", "analog_0"]);
  channels.forEach(expectSignal);
  expect((await readCapture(folder, { channel: "Channel 10" })).channels[0].edges[0]).toBe(1.00025);
});

Deno.test("a damaged Saleae export is refused with its place", async () => {
  const good = saleae(0, 0, digitalPart(0));
  await expectRefusal(good.slice(0, -8), /cut off at byte 124/);
  await expectRefusal(Uint8Array.of(...good, 0), /goes on after byte 132/);
  await expectRefusal(saleae(0, 0, digitalPart(0).with(6, ["Float64", 0])), /at byte 60 is out of/);
  await expectRefusal(saleae(1, 100, []), /not public\n.*Export Raw Data/);
  await expectRefusal(saleae(1, 0, [parts(1e6)]), /over the limit/);
});

Deno.test("a DSView session is read across its blocks, up to its last sample", async () => {
  const { format, channels, duration } = await analyse(dsview(), { channel: "D5" });
  expect([format, duration]).toEqual(["dsview", 0.0055]);
  expectSignal(channels[0]);
  const altered = (from, to) => dsview(DSVIEW_HEADER.replace(from, to));
  await expectRefusal(altered("blocks = 2", "blocks = 3"), /L-5\/2 is missing/);
  await expectRefusal(altered("mode = 0", "mode = 1"), /oscilloscope.*\n.*CSV/);
  await expectRefusal(altered("20 kHz", ""), /--sample-rate/);
});

Deno.test("gzip around a long text is read, in one member or several, but not cut off", async () => {
  const rows = Array.from({ length: 20_001 }, (_, n) => `${n},${n % 2}\n`);
  const [first, second] = [["Time (µs),a\n", ...rows.slice(0, 9000)], rows.slice(9000)]
    .map((part) => gzipSync(encode(part.join(""))));
  const { format, channels } = await analyse(new Uint8Array([...first, ...second]));
  expect([format, channels[0].periods, channels[0].frequency]).toEqual(["csv", 9999, 500e3]);
  await expectRefusal(first.slice(0, -200), /gzip packing is cut off/);
  await expectRefusal(gzipSync(dsview()), /holds no text/);
});

const FST = join(ROOT, "tests/fixtures/captures/pwm.fst");

Deno.test("FST without GTKWave gets the hint to install it, and a cut one is refused", async () => {
  const { code, stderr } = await cli(["pwm", FST], { env: { PATH: scratchFolder() } });
  expect([code, stderr]).toEqual([2, expect.stringContaining("apt install gtkwave")]);
  await expectRefusal(Deno.readFileSync(FST).slice(0, -9), /FST block at byte \d+ is cut off/);
});

testWith(tool("vcd2fst", "gtkwave"), "FST gives the edges of its VCD, however packed", async () => {
  const changes = Array.from({ length: 30_000 }, (_, n) => `#${n * 9 + n % 4}\n${n % 2}!\n`);
  const vcd = saved(
    "$timescale 1ns $end\n$scope module top $end\n$var wire 1 ! a $end\n$upscope $end\n" +
      `$enddefinitions $end\n${changes.join("")}`,
  );
  for (const flags of [[], ["-c"], ["-F"]]) {
    await new Deno.Command("vcd2fst", { args: [...flags, vcd, `${vcd}.fst`] }).output();
    expect(await readCapture(`${vcd}.fst`)).toEqual(await readCapture(vcd));
  }
  await expect(readCapture(`${vcd}.fst`, { channel: "b" })).rejects.toThrow("It has top.a");
});
