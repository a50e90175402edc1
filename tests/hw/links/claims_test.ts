import { benchmarkBle, benchmarkLink, expect, scanBle, sweepLink, withFaults } from "gridbench";
import { Board } from "../../../hw/board/board.ts";
import { openLink } from "../../../hw/open_link.ts";
import { SimulatedLink } from "../link_bench/simulated_link.ts";

Deno.test("a second benchmark on a link is refused, and leaves the first unharmed", async () => {
  const link = new SimulatedLink({});
  const first = benchmarkLink(link, { bytes: 500 });
  await expect(sweepLink(withFaults(link, {}))).rejects.toThrow("another benchmark is using it");
  expect(await first).toMatchObject({ bytesReceived: 500, lost: 0 });
  await expect(benchmarkLink(link, { bytes: 0 })).rejects.toThrow("byte count");
  expect(await benchmarkLink(link, { bytes: 5 })).toMatchObject({ bytesReceived: 5 });
});

Deno.test("a device's name, or a link that was not awaited, is no link", async () => {
  for (const call of [benchmarkLink, sweepLink, benchmarkBle, scanBle]) {
    for (const wrong of ["uno", Promise.resolve(), undefined]) {
      await expect(call(wrong)).rejects.toThrow("await bench.link(device)");
    }
  }
});

Deno.test("a board's link is refused by name, and the board goes on", async () => {
  const board = new Board("uno", () => openLink("uno"));
  try {
    const lamp = board.pwm(9);
    await board.flush();
    await expect(benchmarkLink(board.link)).rejects.toThrow("uno: a board is using it");
    lamp.set(1);
    await board.sleep("10ms");
    expect(board.link.probe.level(9)).toBe(true);
  } finally {
    await board.close();
  }
});
