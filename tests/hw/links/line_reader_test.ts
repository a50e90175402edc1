import * as fc from "fast-check";
import { DeviceError, expect, LineReader } from "gridbench";
import { faultOf } from "../../../base/errors.ts";
import { LONGEST_LINE } from "../../../hw/links/line_reader.ts";
import { SimulatedLink } from "../link_bench/simulated_link.ts";

async function hearing(text: string, far = {}) {
  const lines = new LineReader(new SimulatedLink(far));
  await lines.send(text);
  return lines;
}

Deno.test("lines are the same whatever their ending, and however they are cut", async () => {
  const line = fc.tuple(
    fc.string({ unit: fc.constantFrom("a", " ", "é", "✓", "🎲"), minLength: 1 }),
    fc.constantFrom("\n", "\r", "\r\n"),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(line), fc.integer({ min: 1, max: 9 }), async (sent, bytesARead) => {
      const lines = await hearing(sent.flat().join(""), { pace: 1000 * bytesARead });
      for (const [text] of sent) expect(await lines.readLine()).toBe(text);
      expect(await lines.readLine("10ms")).toBeUndefined();
    }),
    { seed: 5, numRuns: 40 },
  );
});

Deno.test("expect skips other lines, takes a string as the whole line, and gives groups", async () => {
  const lines = await hearing("DISCONNECTED.\r\nt=1\r\nCONNECTED.\r\n\r\nt=21.5\r\n");
  await lines.expect("CONNECTED.");
  expect((await lines.expect(/^t=(.+)/g, "100ms"))[1]).toBe("21.5");
});

Deno.test("a line that does not come is a failed check that shows what did", async () => {
  const lines = await hearing("ERROR\x1b\n> ");
  const error = await lines.expect("OK", "250ms").catch((error) => error);
  expect(faultOf(error)).toBe("check");
  expect(error.message).toContain('Last seen: "ERROR\\u001b", "> " without a line ending');
  expect(lines.link.clock.now()).toBeCloseTo(0.25, 6);
});

Deno.test("endless other lines do not put off the timeout", async () => {
  const lines = await hearing("noise\n".repeat(1000));
  await expect(lines.expect("OK", 0.1)).rejects.toThrow("within 0.1 s");
  expect(lines.link.clock.now()).toBeLessThan(0.11);
});

Deno.test("a line over the limit is refused", async () => {
  const lines = await hearing(`${"x".repeat(LONGEST_LINE)}\n${"x".repeat(LONGEST_LINE + 1)}`, {
    pace: 1e7,
  });
  expect(await lines.readLine()).toHaveLength(LONGEST_LINE);
  await expect(lines.readLine()).rejects.toThrow(DeviceError);
});
