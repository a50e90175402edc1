import { expect } from "gridbench";
import { Board } from "../../../hw/board/board.ts";
import { openLink } from "../../../hw/open_link.ts";
import { openBoard } from "../../support/board.ts";

Deno.test("a pin used twice is refused by its holder's name, until that is removed", async () => {
  await using board = await openBoard();
  const lamp = board.pwm(6, { name: "lamp" });
  expect(() => board.relay(6)).toThrow('Cannot use pin 6 twice: pwm "lamp" has it');
  expect(() => board.motor({ in1: 4, in2: 4, pwm: 5 })).toThrow("Cannot use pin 4 twice");
  board.analogInput("A1", { name: "knob" });
  expect(() => board.button(15)).toThrow('analog "knob" has it');
  lamp.set(0.5);
  await board.flush();
  board.remove(lamp);
  board.relay(6).on();
  expect(await board.capture(6, "10ms")).toMatchObject({ periods: 0, duty: 1 });
  expect(board.channels.map(({ name }) => name)).toEqual(["relay 6"]);
  expect(() => lamp.set(1)).toThrow('Cannot use "lamp": it is no longer on the board');
});

Deno.test("a mode that a pin lacks is refused, with the pins that have it", async () => {
  await using board = await openBoard();
  board.relay(3);
  expect(() => board.pwm(7))
    .toThrow("Cannot use PWM on pin 7: the board has none there\nFree PWM pins: 5, 6, 9, 10, 11.");
  expect(() => board.digital(1)).toThrow("Cannot use output on pin 1");
  expect(() => board.servo(20)).toThrow("the board's last pin is 19");
  expect(() => board.analogInput("A6")).toThrow("Its analog pins: A0, A1, A2, A3, A4, A5.");
  expect(() => board.analogInput(4)).toThrow("Cannot use analog input on pin 4");
  await expect(board.trace(20, "1ms")).rejects.toThrow("the board has pins 0 to 19");
  await board.flush();
});

Deno.test("a timer that another channel holds is refused by that channel's name", async () => {
  await using board = await openBoard();
  const door = board.servo(4, { name: "door" });
  expect(() => board.pwm(9))
    .toThrow('Cannot use PWM on pin 9: servo "door" holds its timer\nFree PWM pins: 3, 5, 6, 11.');
  board.remove(door);
  board.pwm(10, { name: "fan", frequency: "25kHz" });
  expect(() => board.servo(4)).toThrow('Cannot use servo on pin 4: pwm "fan" holds its timer');
  expect(() => board.stepper({ step: 2, dir: 4 })).toThrow('pwm "fan" holds its timer');
  expect(() => board.pwm(9)).toThrow('pwm "fan" holds its timer');
  board.pwm(9, { frequency: 25_000 });
  board.haptic(11, { name: "buzzer" });
  expect(() => board.tlc5940({ sin: 2, xlat: 4, blank: 7 })).toThrow('"buzzer" holds its timer');
  expect(() => board.pwm(5, { frequency: 2000 })).toThrow("its timer gives is 976.56 Hz");
});

Deno.test("no more servos are taken than the firmware has room for", async () => {
  await using board = await openBoard();
  const pins = [2, 3, 4, 5, 6, 7, 8];
  for (const pin of pins) board.servo(pin).set(pin * 20);
  expect(() => board.servo(12)).toThrow("the firmware has room for 7");
  for (const pin of pins) {
    const { frequency, high } = await board.capture(pin, "45ms");
    expect(frequency).toBeCloseTo(50, 1);
    expect(high.max).toBeCloseTo((544 + 1856 * pin / 9) / 1e6, 5);
  }
});

Deno.test("a value out of range, NaN or an unknown option is refused by name", async () => {
  await using board = await openBoard();
  const name = "thing";
  const lamp = board.pwm(6, { name }), servo = board.servo(9, { name });
  const motor = board.motor({ in1: 4, in2: 8, pwm: 5, name });
  const chip = board.tlc5940({ xlat: 12, name }), leds = board.leds(2, { width: 2, name });
  const axis = board.stepper({ step: 14, dir: 15, name }), relay = board.relay(7, { name });
  const setters = [
    (value) => lamp.set(value),
    (value) => lamp.fade(value, "1s"),
    (value) => servo.set(value),
    (value) => motor.set(value),
    (value) => chip.fill(value),
    (value) => chip.set(value, 1),
    (value) => leds.fill(value),
    (value) => leds.set(value, 0, "red"),
    (value) => axis.moveTo(value),
    (value) => relay.set(value),
  ];
  for (const set of setters) {
    for (const value of [NaN, Infinity, 2e9, -1.5, "much", null, undefined, {}]) {
      expect(() => set(value)).toThrow(/^Cannot use .* "thing"/);
    }
  }
  expect(board.channels.flatMap(({ history }) => history)).toEqual([]);
  expect(() => board.relay(16, { activelow: true })).toThrow('"activelow" as an option of a relay');
  expect(() => board.relay(NaN)).toThrow("Cannot use NaN as a pin");
  expect(() => board.relay(16, { maxOn: NaN })).toThrow("Cannot use NaN");
  expect(() => board.servo(16, { minPulse: 500 })).toThrow('between "400us" and "2800us"');
  expect(() => board.rgb({ red: 3, green: 5 })).toThrow("undefined as the blue pin");
  expect(() => board.leds(16, { width: 17, height: 16 })).toThrow("there is room for 256");
  expect(() => chip.setDotCorrection(1)).toThrow("it has no vprg pin");
  expect(() => board.motor(4)).toThrow("Cannot use 4 as the options of a motor");
});

Deno.test("a board that connects late refuses then, and keeps its other channels", async () => {
  const board = new Board("uno", () => openLink("uno"));
  board.servo(4, { name: "door" });
  board.pwm(9).set(1);
  board.digital(13).on();
  await expect(board.flush()).rejects.toThrow('servo "door" holds its timer');
  await board.flush();
  expect(board.channels.map(({ name }) => name)).toEqual(["door", "digital 13"]);
  expect([9, 13].map((pin) => board.link!.probe!.level(pin))).toEqual([false, true]);
  await board.close();
  expect(() => board.digital(12)).toThrow("the board is closed");
});

Deno.test("calls as people guess them work, or are refused with the right form", async () => {
  await using board = await openBoard();
  const strip = board.leds(2, { width: 3 }), matrix = board.leds(12, { width: 2, height: 2 });
  strip.set(1, "red");
  expect(strip.state.pixels).toEqual([0, 0xff0000, 0]);
  expect(() => matrix.set(1, 1)).toThrow("give its x, its y and a colour");
  expect(() => board.rgb({ red: 3, green: 9, blue: 10 }).set(255, 0, 0)).toThrow("Write it like");
  expect(() => board.relay("A0")).toThrow("A0 to A5 are 14 to 19");
  board.motor({ in1: 5, in2: 6 }).set("-25%");
  expect((await board.capture(6, "10ms")).duty).toBeCloseTo(0.25, 3);
  await expect(board.capture(6, 0)).rejects.toThrow("Cannot trace for 0 s");
  await expect(board.trace("6", "1ms")).rejects.toThrow('"6" as a pin to watch: it is a number');
});
