import { expect } from "gridbench";
import { Allowance } from "../../../web/live/script/allowance.ts";

/** How many of 10,000 turns, 20 ms apart, get a snapshot that costs 1 ms. */
function snapshotsOf({ sleeps }) {
  let now = 0, snapshots = 0;
  const allowance = new Allowance(() => now);
  for (let turn = 0; turn < 10_000; turn++) {
    now += 20;
    if (sleeps) allowance.creditSleep(20);
    if (allowance.covers) allowance.spend(() => (now++, snapshots++));
  }
  return snapshots;
}

Deno.test("snapshots get 2% of a busy script's time, after their 60 ms of savings", () => {
  const snapshots = snapshotsOf({ sleeps: false });
  expect(snapshots).toBeGreaterThanOrEqual(0.02 * 200_000);
  expect(snapshots).toBeLessThanOrEqual(0.02 * 200_000 + 60 + 1);
});

Deno.test("a script that sleeps between its turns gets a snapshot of each", () => {
  expect(snapshotsOf({ sleeps: true })).toBe(10_000);
});
