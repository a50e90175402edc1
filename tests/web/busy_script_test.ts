import { expect } from "gridbench";
import { emulateOnTerminal } from "../../hw/emulator/terminal_bridge.ts";
import { FOR_EVER, serve, serveScript, SocketTab } from "../support/dashboard.ts";
import { testWith, unix } from "../support/tools.ts";

const ENDLESS = `
  const game = bench.game({ map: "#@.#", player: { fullness: 1e9, maxFullness: 2e9 } });
  const board = await bench.board();
  board.digital(7, { name: "heater" }).on();
  await board.flush();
  for (;;) game.wait();`;

testWith(
  unix,
  "a script that never yields can be watched, paused, stepped and stopped",
  async () => {
    const uno = await emulateOnTerminal();
    try {
      await using served = await serveScript(ENDLESS, ["--device", uno.path]);
      using tab = new SocketTab(served.url);
      const turn = () => tab.state.game?.turn ?? 0;
      await tab.until(() => turn() > 0);
      const seen = turn();
      await tab.until(() => turn() > seen);
      expect(tab.state.device).toMatchObject({ name: uno.path, clock: "wall" });
      expect(uno.probe.level(7)).toBe(true);

      tab.send({ type: "pause" });
      await tab.until(({ run }) => run.paused);
      const paused = turn();
      for (const _ of [1, 2, 3]) tab.send({ type: "step" });
      await tab.until(() => turn() >= paused + 3);
      tab.send({ type: "inspect", x: 1, y: 0 });
      await tab.until(({ inspections }) => inspections.length > 0);
      expect(turn()).toBe(paused + 3);

      tab.send({ type: "resume" });
      await tab.until(() => turn() > paused + 1000);
      const wentLow = new Promise((resolve) => uno.probe.watch(7, (_, high) => resolve(high)));
      tab.send({ type: "allOff" });
      expect(await wentLow).toBe(false);
      await tab.until(({ run }) => run.paused);
      expect(await served.stop()).toBe(130);
    } finally {
      await uno.close();
    }
  },
);

testWith(
  unix,
  "a real board is measured on request, and set by hand under its guards",
  async () => {
    const uno = await emulateOnTerminal();
    try {
      await using served = await serveScript(
        `const board = await bench.board();
       board.pwm(9).set(0.2);
       board.relay(7, { switchesPerMinute: 2 });
       (await gridbench.adalight(bench, "loop", { width: 2, boot: "1ms" })).fill("red");
       ${FOR_EVER}`,
        ["--device", uno.path],
      );
      using tab = new SocketTab(served.url);
      await tab.until(({ channels }) => channels.length === 3);
      expect(tab.state.pins).toEqual([]);
      tab.send({ type: "measure", channel: 0 });
      const { pins: [lane] } = await tab.until(({ pins }) => pins.length > 0);
      expect(lane.measured.duty).toBeCloseTo(51 / 255, 2);

      for (const value of [true, false, true]) tab.send({ type: "set", channel: 1, value });
      tab.send({ type: "set", channel: 0, value: 1.5 });
      const { notices, channels } = await tab.until(({ notices }) => notices.length === 2);
      expect(notices[0].text).toContain("2 times a minute");
      expect(notices[1].text).toContain("1.5");
      expect(channels.map(({ state }) => state)).toMatchObject([{ level: 0.2 }, { on: false }, {
        kind: "leds",
      }]);
      await tab.until(({ channels }) =>
        JSON.stringify(channels[2]).includes("[16711680,16711680]")
      );
      tab.send({ type: "allOff" });
      await tab.until(({ channels }) => JSON.stringify(channels[2]).includes("[0,0]"));
    } finally {
      await uno.close();
    }
  },
);

Deno.test("the first paint holds the state, and the page can start both benchmarks", async () => {
  await using served = await serve(["dashboard", "--seed", "5"]);
  using tab = new SocketTab(served.url);
  await tab.until(({ channels }) => channels.length > 0);
  tab.send({ type: "act", action: { type: "wait" } });
  await tab.until(({ game }) => game?.turn === 1);

  const state = await (await fetch(`${served.url}api/state`)).json();
  expect(state.game).toMatchObject({ seed: 5, turn: 1 });
  const html = await (await fetch(served.url)).text();
  const [, text] = /<pre id="grid-text"[^>]*>([^]*?)<\/pre>/.exec(html)!;
  expect(text).toContain("@");
  expect(html).toContain("49.9%");

  const measured = (name: string) => tab.state.measurements.find((one) => one.name === name);
  const playing = () => tab.state.run.name === "Playground" && tab.state.channels.length > 0;
  tab.send({ type: "start", task: "link" });
  await tab.until(() => measured("round trip") && playing());
  // 58,824 baud carries ten bits a byte.
  expect(measured("link throughput")!.value / 5882.4).toBeCloseTo(1, 2);
  expect(tab.state.link!.throughput.at(-2)![1] / 5882.4).toBeCloseTo(1, 1);
  expect(tab.state.link!.latency.length).toBeGreaterThan(3);
  tab.send({ type: "start", task: "pwm" });
  await tab.until(() => measured("PWM duty error") && playing());
  expect(measured("PWM frequency")!.value).toBeCloseTo(16e6 / 64 / 256, 1);
  expect(tab.state.game!.turn).toBe(1);

  tab.send({ type: "start", task: "game" });
  await tab.until(({ game }) => game?.seed === 6);
});
