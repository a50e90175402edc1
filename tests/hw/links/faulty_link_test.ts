import { DeviceError, expect, UsageError, withFaults } from "gridbench";
import { SimulatedLink } from "../link_bench/simulated_link.ts";

async function through(faults: object, pace = 1e7) {
  const link = withFaults(new SimulatedLink({ pace }), faults), heard: number[] = [];
  await link.write(new Uint8Array(10_000));
  for (let bytes; (bytes = await link.read(1)).length > 0;) heard.push(...bytes);
  return { heard, ...link.injected };
}

Deno.test("drops, flips and insertions come at their rates, and are counted", async () => {
  const { heard, dropped, inserted } = await through({ drop: "10%", insert: 0.02 });
  // Within four standard deviations of the binomial means.
  expect(Math.abs(dropped - 1000)).toBeLessThan(120);
  expect(Math.abs(inserted - 180)).toBeLessThan(54);
  expect(heard).toHaveLength(10_000 - dropped + inserted);
  const flips = await through({ flip: 0.05, direction: "write", spare: 5000 });
  const changed = flips.heard.filter((byte) => byte !== 0);
  expect(changed).toHaveLength(flips.flipped);
  expect(new Set(changed)).toEqual(new Set([1, 2, 4, 8, 16, 32, 64, 128]));
  expect(flips.heard.findIndex((byte) => byte !== 0)).toBeGreaterThanOrEqual(5000);
});

Deno.test("a seed harms the same bytes however they are cut, and another seed others", async () => {
  const faults = { flip: 0.01, drop: 0.01, seed: 7 }, { heard } = await through(faults);
  expect((await through(faults, 1e5)).heard).toEqual(heard);
  expect((await through({ ...faults, seed: 8 })).heard).not.toEqual(heard);
});

Deno.test("a delay holds bytes for that long on the link's clock", async () => {
  const link = withFaults(new SimulatedLink(), { delay: "50ms" });
  await link.write(Uint8Array.of(9));
  expect(await link.read(0.02)).toHaveLength(0);
  expect([...await link.read(1)]).toEqual([9]);
  expect(link.clock.now()).toBeCloseTo(0.051, 6);
});

Deno.test("a disconnect fails all use and stops the heartbeat", async () => {
  let beating = false;
  const heartbeat = () => (beating = true, () => beating = false);
  const link = withFaults(Object.assign(new SimulatedLink(), { heartbeat }), {
    disconnectAfter: 1,
  });
  link.heartbeat!(0xfe, 0.1);
  expect([(await link.read(0.9)).length, beating]).toEqual([0, true]);
  await expect(link.read(0.2)).rejects.toThrow(DeviceError);
  await expect(link.write(Uint8Array.of(1))).rejects.toThrow("disconnect was injected");
  expect(beating).toBe(false);
});

Deno.test("faults that make no sense are refused", () => {
  for (
    const bad of [{ drops: 0.1 }, { drop: 5 }, { flip: NaN }, { seed: 0.5 }, { delay: -1 }, {
      direction: "in",
    }]
  ) {
    expect(() => withFaults(new SimulatedLink(), bad)).toThrow(UsageError);
  }
});
