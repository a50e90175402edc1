import { type Bench, expect } from "gridbench";
import type { GuardOptions } from "../../runner/guard.ts";
import { runScenario } from "../../runner/run_scenario.ts";

function guarded(body: (bench: Bench) => unknown, guard: Partial<GuardOptions> = {}) {
  const options = { seed: 1, device: "uno", guard: { timeoutSeconds: 0, ...guard } };
  return runScenario({ name: "it", body }, options);
}

const never = () => new Promise(() => {});

Deno.test("each kind of hang is stopped, and cleaned up after", async () => {
  const hangs: ((bench: Bench) => unknown)[] = [
    never,
    () => {
      for (;;);
    },
    async (bench) => {
      for (;;) await bench.sleep("5ms");
    },
    async (bench) => {
      const game = bench.game({ map: "#@#" });
      await Promise.resolve();
      // There is nothing to pick up, so no turn ever passes.
      while (!game.over) game.pickUp();
    },
  ];
  for (const hang of hangs) {
    let cleaned = false;
    const { outcome, error } = await guarded((bench) => {
      bench.defer(() => cleaned = true);
      return hang(bench);
    }, { timeoutSeconds: 0.05 });
    expect([outcome, cleaned]).toEqual(["error", true]);
    expect(error?.message).toContain("within 0.05 s");
  }
});

Deno.test("a stray rejection or timer error fails its scenario, with the script's line", async () => {
  const fail = () => {
    throw new Error("stray");
  };
  const strays = [
    () => void Promise.resolve().then(fail),
    () => (setTimeout(fail), never()),
    () => (setInterval(fail), never()),
    () => (queueMicrotask(fail), never()),
  ];
  for (const stray of strays) {
    const { error } = await guarded(stray);
    expect(error?.message).toBe("stray");
    expect(error?.at[0]).toContain("guard_test.ts");
  }
});

Deno.test("an error that one scenario leaves behind does not fail the next", async () => {
  const late = Promise.withResolvers<unknown>();
  let armed = false;
  const first = await guarded(() => {
    setInterval(() => {
      if (armed) throw new Error("left behind");
    }, 1);
  }, { onLateError: late.resolve });
  const second = await guarded(() => (armed = true, late.promise));
  expect([first.outcome, second.outcome]).toEqual(["passed", "passed"]);
  expect(await late.promise).toMatchObject({ message: "left behind" });
});

Deno.test("only an async scenario asks for a watchdog", async () => {
  const asked: string[] = [];
  const bodies = { plain: () => {}, waiting: async () => void await 0 };
  for (const [name, body] of Object.entries(bodies)) {
    await guarded(body, { onWaiting: () => asked.push(name) });
  }
  expect(asked).toEqual(["waiting"]);
});
