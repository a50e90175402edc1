import { expect } from "gridbench";
import { openLink } from "../../../hw/open_link.ts";
import { altered, openBoard } from "../../support/board.ts";

Deno.test("buttons on every port report their own presses, and none at the start", async () => {
  await using board = await openBoard();
  const pins = [2, 7, 8, 13, 14, 16, 19], heard = [];
  const buttons = pins.map((pin) => board.button(pin));
  for (const button of buttons) button.onPress(() => heard.push(button.pin));
  for (const button of buttons) {
    button.simulatePress();
    await board.flush();
  }
  expect(heard).toEqual(pins);
});

Deno.test("a button is pressed while its pin is low; without a pull-up, while high", async () => {
  await using board = await openBoard();
  const button = board.button(2), sensor = board.button(4, { pullUp: false });
  for (const high of [false, true]) {
    for (const pin of [2, 4]) board.link!.probe!.setInput!(pin, high);
    expect([await button.read(), await sensor.read()]).toEqual([!high, high]);
  }
});

Deno.test("bouncing contacts give one press, and a short tap is still released", async () => {
  await using board = await openBoard();
  const heard = [], probe = board.link!.probe!;
  board.button(2).onChange((pressed) => heard.push(pressed));
  await board.flush();
  for (const levels of [[0, 1, 0, 1, 0], [1, 0, 1], [0, 1]]) {
    for (const level of levels) {
      probe.setInput!(2, level === 1);
      await board.sleep("2.5ms");
    }
    await board.sleep("60ms");
  }
  expect(heard).toEqual([true, false, true, false]);
});

Deno.test("an analog input reads its share of five volts", async () => {
  await using board = await openBoard();
  const knob = board.analogInput("A0"), light = board.analogInput(19), heard = [];
  knob.onChange((value) => heard.push(value));
  await board.flush();
  knob.simulate(1);
  board.link!.probe!.setAnalog!(19, 1.25);
  expect([await knob.read(), await light.read(), heard]).toEqual([1, 256 / 1023, [1]]);
});

Deno.test("a listener's fault reaches the script, and the board goes on", async () => {
  await using board = await openBoard();
  const button = board.button(2);
  button.onPress(() => {
    throw new Error("oops");
  });
  button.simulate(true);
  await expect(board.flush()).rejects.toThrow("oops");
  button.simulate(false);
  await board.flush();
  expect(button.value).toBe(false);
});

Deno.test("only an emulated board's inputs can be simulated", async () => {
  const link = altered(await openLink("uno"), { probe: undefined });
  await using board = await openBoard("uno", () => Promise.resolve(link));
  board.button(2).simulate(true);
  await expect(board.flush()).rejects.toThrow("only an emulated board's inputs can be set");
});
