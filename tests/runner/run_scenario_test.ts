import { type Bench, DeviceError, expect, UsageError, withFaults } from "gridbench";
import { exitCodeOf, type RunOptions, runScenario } from "../../runner/run_scenario.ts";

function run(body: (bench: Bench) => unknown, options: Partial<RunOptions> = {}) {
  return runScenario({ name: "it", body }, { seed: 1, device: "uno", ...options });
}

const raise = (error: unknown) => () => {
  throw error;
};

Deno.test("each way to end has its outcome and exit code", async () => {
  const cases: [(bench: Bench) => unknown, string, number][] = [
    [() => {}, "passed", 0],
    [() => expect(1).toBe(2), "failed", 1],
    [(bench) => bench.measure("low", 1, { min: 2 }), "failed", 1],
    [raise(new TypeError("a bug")), "error", 1],
    [raise(undefined), "error", 1],
    [raise(Object.create(null)), "error", 1],
    [(bench) => bench.game({ rules: "chess" }), "error", 2],
    [raise(new UsageError("a bad pin")), "error", 2],
    [raise(new DeviceError("unplugged")), "error", 3],
  ];
  for (const [body, outcome, code] of cases) {
    const result = await run(body);
    expect([result.outcome, exitCodeOf(result)]).toEqual([outcome, code]);
  }
});

Deno.test("limits are inclusive, and a miss lets the later figures be taken", async () => {
  const { measurements } = await run((bench) => {
    bench.measure("under", 0.99, { min: 1, max: 2 });
    bench.measure("at the least", 1, { min: 1, max: 2 });
    bench.measure("at the most", 2, { min: 1, max: 2 });
    bench.measure("2% of 0.25 above", 0.255, { near: 0.25, within: "2%" });
    bench.measure("further above", 0.2551, { near: 0.25, within: "2%" });
    bench.measure("a share of a negative", -101, { near: -100, within: "1%" });
    bench.measure("a distance", 12.5, { near: 10, within: 2 });
    bench.measure("no number", NaN);
  });
  expect(measurements.map(({ passed }) => passed))
    .toEqual([false, true, true, true, false, true, false, false]);
});

Deno.test("limits that could never judge anything are refused", async () => {
  for (const limits of [{ minimum: 1 }, { near: 1 }, { min: 2, max: 1 }, { max: NaN }]) {
    const { error } = await run((bench) => bench.measure("x", 1, limits));
    expect(error?.fault).toBe("input");
  }
});

Deno.test("a parameter takes its default's type, and refuses what has another", async () => {
  const params = { count: " 30", loud: "TRUE", word: "007", blank: "" };
  const result = await run((bench) => {
    bench.param("count", 50);
    bench.param("loud", false);
    bench.param("word", "x");
    bench.param("toString", 4);
  }, { params });
  expect(result.params).toEqual({ count: 30, loud: true, word: "007", toString: 4 });
  for (const name of ["loud", "blank"]) {
    expect((await run((bench) => bench.param(name, 1), { params })).error?.fault).toBe("input");
  }
});

Deno.test("clean-ups run newest first, and one that throws spares none", async () => {
  const order: number[] = [];
  const result = await run((bench) => {
    bench.defer(() => order.push(1));
    bench.defer(raise(new Error("in the clean-up")));
    bench.defer(() => order.push(3));
  });
  expect([order, result.error?.message]).toEqual([[3, 1], "in the clean-up"]);
});

Deno.test("a lost device outranks the check that failed because of it", async () => {
  const result = await run((bench) => {
    bench.defer(raise(new DeviceError("unplugged")));
    expect("silence").toBe("an answer");
  });
  expect(exitCodeOf(result)).toBe(3);
});

Deno.test("a relay that is on ends off, however the scenario ends", async () => {
  const never = () => new Promise(() => {});
  const endings: Record<string, (stop: AbortController) => unknown> = {
    "a return": () => {},
    "a throw": raise(new Error("a bug")),
    "an interruption": (stop) => (stop.abort(), never()),
    "a stray rejection": () => (Promise.reject(new Error("stray")), never()),
  };
  for (const [name, ending] of Object.entries(endings)) {
    const stop = new AbortController();
    const levels: boolean[] = [];
    await run(async (bench) => {
      const board = await bench.board();
      const relay = board.relay(7);
      await board.flush();
      board.link!.probe!.watch(7, (_, high) => levels.push(high));
      relay.on();
      await board.flush();
      await ending(stop);
    }, { signal: stop.signal, guard: { timeoutSeconds: 0 } });
    expect({ name, levels }).toEqual({ name, levels: [true, false] });
  }
});

Deno.test("a scenario that has ended can open nothing more", async () => {
  let kept!: Bench;
  await run((bench) => kept = bench);
  await expect(kept.board()).rejects.toThrow("the scenario has ended");
  await expect(kept.sleep(1)).rejects.toThrow("the scenario has ended");
});

Deno.test("a result names its device and clock only where it opened one", async () => {
  expect(await run((bench) => bench.link())).toMatchObject({ device: "uno", clock: "emulated" });
  expect((await run((bench) => bench.game())).device).toBeUndefined();
});

Deno.test("afterSleep is awaited at the end of each sleep", async () => {
  const order: string[] = [];
  await run(async (bench) => {
    bench.afterSleep = () => Promise.resolve().then(() => void order.push("pause"));
    await bench.sleep(0);
    order.push("on");
  });
  expect(order).toEqual(["pause", "on"]);
});

Deno.test("a device that goes away in mid-scenario is an error, and no failed check", async () => {
  const result = await run(async (bench) => {
    const link = withFaults(await bench.link(), { disconnectAfter: "1ms" });
    while (true) await link.read(1);
  });
  expect([result.outcome, exitCodeOf(result)]).toEqual(["error", 3]);
});
