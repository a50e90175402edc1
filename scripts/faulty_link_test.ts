// `withFaults` harms a link on purpose, to show how the code above it copes.
import { benchmarkLink, DeviceError, expect, scenario, withFaults } from "gridbench";

scenario("the link benchmark counts every byte that a noisy line harms", async (bench) => {
  // The first bytes are spared, so that the handshake gets through.
  const link = withFaults(await bench.link(), { seed: bench.seed, flip: "1%", spare: 200 });

  const { corrupted, lost } = await benchmarkLink(link, { bytes: 1500 });

  expect(link.injected.flipped).toBeGreaterThan(0);
  bench.measure("corrupted", corrupted, { near: link.injected.flipped, within: 0, unit: "B" });
  bench.measure("lost", lost, { max: 0, unit: "B" });
});

scenario("a pulled cable is a device error, not a wrong figure", async (bench) => {
  const link = withFaults(await bench.link(), { disconnectAfter: "150ms" });
  await expect(benchmarkLink(link, { duration: "1s" })).rejects.toThrow(DeviceError);
});
