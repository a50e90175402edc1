import { expect } from "gridbench";
import { pictureOf } from "../../../components/live/game_camera.ts";
import type { LiveState } from "../../../components/live/state.ts";
import { Screen } from "../../../core/console/screen.ts";
import { Hub } from "../../../web/live/hub/hub.ts";
import { PinLog } from "../../../web/live/hub/pin_log.ts";
import { Tab } from "../../../web/live/hub/tab.ts";
import { Timeline } from "../../../web/live/hub/timeline.ts";
import { Mailbox } from "../../../web/live/mailbox.ts";

function snapshot(key: string | null, glyph: string, screen = new Screen(2, 1)) {
  screen.set(0, 0, { glyph });
  const view = pictureOf(screen);
  return { key, game: null, view, whole: null, channels: [], epoch: 1, boardTime: null };
}

function tabOn(state: object) {
  const sent: unknown[] = [];
  const socket = { bufferedAmount: 0, send: (text: string) => sent.push(JSON.parse(text)) };
  const tab = new Tab(socket, {
    state: () => ({ ...state }) as LiveState,
    command() {},
    leave() {},
  });
  return { tab, socket, sent };
}

Deno.test("a tab is sent the whole state once, and then only the parts that changed", () => {
  const state = { a: [1], b: [2] };
  const { tab, sent } = tabOn(state);
  tab.update();
  state.a = [1];
  tab.update();
  state.b = [3];
  tab.update();
  expect(sent).toEqual([{ a: [1], b: [2] }, { b: [3] }]);
});

Deno.test("nothing is queued for a slow tab: it gets the newest state when it has drawn", () => {
  const state = { turn: 0 };
  const { tab, sent } = tabOn(state);
  tab.receive({ type: "drawn" });
  for (state.turn = 1; state.turn < 1000; state.turn++) tab.update();
  tab.receive({ type: "drawn" });
  expect(sent).toEqual([{ turn: 1 }, { turn: 2 }, { turn: 1000 }]);
});

Deno.test("a tab may begin late to report what it has drawn", () => {
  const state = { turn: 0 };
  const { tab, sent } = tabOn(state);
  for (state.turn = 1; state.turn < 10; state.turn++) tab.update();
  tab.receive({ type: "drawn" });
  tab.update();
  expect(sent.at(-1)).toEqual({ turn: 10 });
});

Deno.test("a socket that is not being read is sent nothing more", () => {
  const state = { turn: 0 };
  const { tab, socket, sent } = tabOn(state);
  socket.bufferedAmount = 1e6;
  for (state.turn = 1; state.turn < 1000; state.turn++) tab.update();
  socket.bufferedAmount = 0;
  tab.update();
  expect(sent).toEqual([{ turn: 1000 }]);
});

Deno.test("the timeline keeps one moment a turn, and the newest 2,000", () => {
  const timeline = new Timeline();
  for (let turn = 0; turn < 2500; turn++) {
    timeline.add(snapshot(`${turn}`, "a"));
    timeline.add(snapshot(`${turn}`, "b"));
  }
  expect([timeline.first, timeline.last]).toEqual([500, 2499]);
  expect(timeline.at(700)).toMatchObject({ key: "700", view: { rows: ["b "] } });
  expect(timeline.at(0).key).toBe("500");
});

Deno.test("without turns, only a change makes a moment", () => {
  const timeline = new Timeline();
  for (const glyph of "aabbba") timeline.add(snapshot(null, glyph));
  expect(timeline.last).toBe(2);
});

Deno.test("large grids shorten the timeline", () => {
  const timeline = new Timeline(), screen = new Screen(200, 100);
  screen.fg.set(screen.fg.map((_, index) => index));
  for (let turn = 0; turn < 220; turn++) timeline.add(snapshot(`${turn}`, "a", screen));
  // Each holds 40,000 numbers of 8 bytes, and 64 MB are kept.
  expect(timeline.last - timeline.first).toBeLessThan(200);
});

Deno.test("a pin is measured at any time that its log still holds", () => {
  const log = new PinLog(9);
  // 1 kHz for 100 s, at 25% until second 90 and at 75% from then on.
  for (let second = 0; second < 100; second++) {
    const high = second < 90 ? 0.25 : 0.75;
    const edges = Array.from({ length: 1000 }, (_, ms) => [ms + 0.1, ms + 0.1 + high])
      .flat().map((ms) => second + ms / 1000);
    log.add({ pin: 9, from: second, until: second + 1, initial: false, edges });
  }
  expect(log.laneUntil(Infinity)!.measured.duty).toBeCloseTo(0.75, 6);
  expect(log.laneUntil(80)!.measured.duty).toBeCloseTo(0.25, 6);
  expect(log.laneUntil(80)!.measured.frequency).toBeCloseTo(1000, 3);
  expect(log.laneUntil(10)).toBeUndefined();
});

Deno.test("all off keeps its place among commands, and gets through a full mailbox", () => {
  const mailbox = new Mailbox();
  for (const type of ["pause", "allOff", "resume"] as const) mailbox.send({ type });
  expect(mailbox.receive().map(({ type }) => type)).toEqual(["pause", "allOff", "resume"]);
  expect(mailbox.hasMail).toBe(false);
  for (let count = 0; count < 1000; count++) mailbox.send({ type: "step" });
  mailbox.send({ type: "allOff" });
  expect(mailbox.receive().at(-1)).toEqual({ type: "allOff" });
});

Deno.test("all off wakes a script that emptied the mailbox just as it was being sent", () => {
  const mailbox = new Mailbox(), scriptsEnd = new Mailbox(mailbox.memory);
  const obeyed: string[] = [];
  let wakes = 0;
  const letScriptRun = () => {
    for (; wakes > 0; wakes--) obeyed.push(...scriptsEnd.receive().map(({ type }) => type));
  };
  const send = mailbox.send.bind(mailbox);
  mailbox.send = (command) => (letScriptRun(), send(command));
  const tab = new Hub(mailbox, () => wakes++).join({ bufferedAmount: 0, send() {} });
  for (const type of ["step", "allOff", "pause"] as const) tab.receive({ type });
  letScriptRun();
  expect(obeyed).toEqual(["step", "allOff", "pause"]);
});
