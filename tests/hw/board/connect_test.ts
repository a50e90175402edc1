import { expect } from "gridbench";
import { DeviceError } from "../../../base/errors.ts";
import { Board } from "../../../hw/board/board.ts";
import { withFaults } from "../../../hw/links/faulty_link.ts";
import { openLink } from "../../../hw/open_link.ts";
import { altered, openBoard, until } from "../../support/board.ts";

Deno.test("Firmata at 115,200 baud is found after 57,600", async () => {
  const link = await openLink("uno"), tried = [];
  // The board itself stays at 57,600, so the two rates swap places on the way to it.
  await link.configure({ baud: 115_200 });
  const swapped = altered(link, {
    line: { ...link.line, baud: 57_600 },
    configure: ({ baud }) => (tried.push(baud), link.configure({ baud: 57_600 })),
  });
  await using board = await openBoard("uno", () => Promise.resolve(swapped));
  expect([board.firmware, tried]).toEqual(["gridbench", [115_200]]);
});

Deno.test("silence, garbage and an echo are told apart, with the way to flash", async () => {
  const failure = (open) => openBoard("uno", open).catch((error) => error.message);
  const silent = await failure(async () => withFaults(await openLink("uno"), { drop: 1 }));
  expect(silent).toMatch(/it is silent at 57,600 or 115,200 baud.*\n.*gridbench flash PORT/);
  expect(await failure(async () => withFaults(await openLink("uno"), { flip: 1 })))
    .toContain("it sends only garbage at 57,600 or 115,200 baud");
  expect(await failure(() => openLink("loop"))).toContain("it only echoes");
});

Deno.test("a failure to connect is told once, and the next use tries again", async () => {
  let plugged = false;
  const told = [];
  const board = new Board(
    "uno",
    () => plugged ? openLink("uno") : Promise.reject(new DeviceError("unplugged")),
  );
  board.onError = (error) => told.push(error.message);
  const led = board.digital(13);
  await expect(board.flush()).rejects.toThrow("unplugged");
  expect(told).toEqual([]);
  led.on();
  await until(() => told.length > 0);
  plugged = true;
  await board.flush();
  expect([told, board.link!.probe!.level(13)]).toEqual([["unplugged"], true]);
  await board.close();
});

Deno.test("an unplugged board fails the wait at once, and its watchdog stops the motor", async () => {
  const inner = await openLink("uno"), link = withFaults(inner);
  const board = await openBoard("uno", () => Promise.resolve(link));
  board.motor({ in1: 4, in2: 8, pwm: 5 }).set(1);
  await board.flush();
  link.clock.after(0.1, () => link.disconnect());
  await expect(board.sleep("1h")).rejects.toThrow("Lost uno");
  await expect(board.flush()).rejects.toThrow("Lost uno");
  expect([link.clock.now() < 1, inner.probe!.level(5)]).toEqual([true, true]);
  await new Promise<void>((resolve) => link.clock.after(1.1, resolve));
  expect(inner.probe!.level(5)).toBe(false);
  await board.close();
});

Deno.test("a board that stops answering is lost within its time", async () => {
  const link = await openLink("uno");
  let deaf = false;
  const write = (bytes) => deaf ? Promise.resolve() : link.write(bytes);
  await using board = await openBoard("uno", () => Promise.resolve(altered(link, { write })));
  deaf = true;
  board.digital(13);
  await expect(board.flush()).rejects.toThrow("Lost uno: no answer in 2 s");
});

Deno.test("a board that announces itself again has restarted", async () => {
  await using board = await openBoard();
  await board.link!.write(Uint8Array.of(0xf0, 0x79, 0xf7));
  await expect(board.sleep("50ms")).rejects.toThrow("it has restarted");
});

Deno.test("emulated runs repeat to the cycle, whatever else the script awaits", async () => {
  const run = async (pause: number) => {
    await using board = await openBoard();
    board.pwm(6).fade(1, "80ms");
    board.relay(7).pulse("30ms");
    await board.sleep("21ms");
    await new Promise((resolve) => setTimeout(resolve, pause));
    return await board.trace([6, 7], "40ms");
  };
  const first = await run(0);
  expect(first.channels[1].edges).toHaveLength(1);
  expect(await run(30)).toEqual(first);
});

Deno.test("pins and modes come from the capability reply, as on a Mega", async () => {
  const pins = Array.from({ length: 70 }, (_, pin) => pin), sent = [], modes = [];
  const replies = {
    0x79: () => [0x79, 2, 5, 77, 0],
    0x6b: () => [
      0x6c,
      ...pins.flatMap((pin) => [1, 1, 4, 14, ...[9, 44].includes(pin) ? [3, 10] : [], 0x7f]),
    ],
    0x69: () => [0x6a, ...pins.map(() => 0x7f)],
    0x6d: (pin) => [0x6e, pin, modes[pin] ?? 1, 0],
  };
  // A stand-in for the board: what is written to the loop comes back as its answer.
  const loop = await openLink("loop");
  const write = (bytes) => {
    const [command, first, second] = bytes.subarray(+(bytes[0] === 0xf7));
    if (command === 0xf4) modes[first] = second;
    sent.push([...bytes]);
    const reply = command === 0xf0 && replies[first]?.(second);
    return reply ? loop.write(Uint8Array.of(0xf0, ...reply, 0xf7)) : Promise.resolve();
  };
  await using board = await openBoard("mega", () => Promise.resolve(altered(loop, { write })));
  board.servo(30);
  board.pwm(9); // Only on an ATmega328P would the servo hold its timer.
  board.pwm(44).set(1);
  board.relay(53).on();
  expect(() => board.pwm(6)).toThrow("Cannot use PWM on pin 6");
  await board.flush();
  expect(sent).toContainEqual([0xf0, 0x6f, 44, 0x7f, 0x07, 0, 0xf7]); // 1,023: it has ten bits.
  expect(sent).toContainEqual([0x96, 0x20, 0]);
});

Deno.test("closing in the middle of a pulse, in real time, is no failure", async () => {
  const board = await openBoard("uno", () => openLink("uno", { realTime: true }));
  const told = [], probe = board.link!.probe!;
  board.onError = (error) => told.push(error);
  board.relay(7).pulse("1min");
  await until(() => probe.level(7));
  await board.close();
  expect([told, probe.level(7)]).toEqual([[], false]);
});

Deno.test("connecting to our firmware again leaves the last run's outputs driven and safe", async () => {
  const link = await openLink("uno"), probe = link.probe!;
  const keptOpen = () => Promise.resolve(altered(link, { close: () => Promise.resolve() }));
  const first = await openBoard("uno", keptOpen);
  first.relay(7, { activeLow: true });
  first.pwm(6, { activeLow: true });
  await first.flush();
  await first.close();
  let edges = 0;
  for (const pin of [6, 7]) probe.watch(pin, () => edges++);
  const second = await openBoard("uno", keptOpen);
  second.digital(4).on();
  await second.flush();
  await second.close();
  expect([edges, probe.level(6), probe.level(7)]).toEqual([0, true, true]);
  await link.close();
});
