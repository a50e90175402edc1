import { expect, Loop } from "gridbench";

/** A clock that moves only when it is told to. It holds one timer, as a loop needs. */
function manualClock() {
  let timer;
  return {
    time: 0,
    now() {
      return this.time;
    },
    after(seconds, callback) {
      timer = { due: this.time + seconds, callback };
      return () => timer = undefined;
    },
    runUntil(end) {
      while (timer && timer.due <= end + 1e-9) {
        const { due, callback } = timer;
        timer = undefined;
        this.time = Math.max(this.time, due);
        callback();
      }
    },
  };
}

Deno.test("a loop ticks 60 times a second, without drift", async () => {
  const clock = manualClock(), loop = new Loop({ clock });
  const running = loop.run();
  clock.runUntil(100);
  loop.stop();
  await running;
  clock.runUntil(200);
  expect(loop.ticks).toBe(6000);
});

Deno.test("a slow frame is made up for with more ticks before the next render", () => {
  const clock = manualClock(), calls = [];
  new Loop({
    clock,
    rate: 10,
    tick: ({ count, seconds }) => calls.push(`${count}:${seconds}`),
    beforeRender: () => calls.push("before"),
    render() {
      calls.push("render");
      clock.time += 0.2;
    },
  }).run();
  clock.runUntil(0.2);
  expect(calls).toEqual(["before", "render", "1:0.1", "2:0.1", "before", "render"]);
});

Deno.test("after a long stall, only a quarter of a second is made up for", () => {
  const clock = manualClock(), loop = new Loop({ clock });
  loop.run();
  clock.time = 3600;
  clock.runUntil(0);
  expect(loop.ticks).toBe(15);
});

Deno.test("a hook's error ends the loop, and a bad rate is refused", async () => {
  const clock = manualClock(), loop = new Loop({ clock, tick: () => JSON.parse("{") });
  const running = loop.run();
  clock.runUntil(1);
  await expect(running).rejects.toThrow(SyntaxError);
  expect(loop.ticks).toBe(1);
  for (const rate of [0, NaN, Infinity]) {
    expect(() => new Loop({ clock, rate })).toThrow("Cannot tick");
  }
});
