import { EventEmitter, once } from "node:events";
import * as fc from "fast-check";
import bindTransport from "firmata-io";
import { expect } from "gridbench";
import { Rng } from "../../../core/generators/rng.ts";
import { MessageParser } from "../../../hw/firmata/protocol.ts";
import { sleep } from "../../../hw/links/clock.ts";
import { openLink } from "../../../hw/open_link.ts";
import { openBoard } from "../../support/board.ts";

Deno.test("firmata-io drives our firmware as it would any Firmata board", async () => {
  const link = await openLink("uno"), probe = link.probe!;
  const transport = Object.assign(new EventEmitter(), {
    write: (bytes, done) => link.write(Uint8Array.from(bytes)).then(done),
  });
  const pass = async (seconds: number) => {
    for (const end = link.clock.now() + seconds; link.clock.now() < end;) {
      transport.emit("data", await link.read(0.005));
    }
  };
  const client = new bindTransport.Firmata(transport), ready = once(client, "ready");
  await pass(0.2);
  await ready;
  const having = (mode) =>
    [...client.pins.keys()].filter((p) => client.pins[p].supportedModes.includes(mode));
  expect(client.firmware.name).toBe("gridbench");
  expect(having(client.MODES.PWM)).toEqual([3, 5, 6, 9, 10, 11]);
  expect(client.analogPins).toEqual([14, 15, 16, 17, 18, 19]);

  const read = {}, edges = { 3: [], 9: [] };
  client.pinMode(13, client.MODES.OUTPUT);
  client.digitalWrite(13, 1);
  client.pinMode(3, client.MODES.PWM);
  client.analogWrite(3, 64);
  client.servoConfig(9, 1000, 2000);
  client.servoWrite(9, 45);
  client.pinMode(2, client.MODES.PULLUP);
  client.digitalRead(2, (value) => read.digital = value);
  client.analogRead(1, (value) => read.analog = value);
  probe.setAnalog!(15, 2.5);
  await pass(0.05);
  expect(read).toEqual({ digital: 1, analog: 512 });
  probe.setInput!(2, false);
  for (const pin of [3, 9]) {
    probe.watch(pin, (time, high) => (high || edges[pin].length) && edges[pin].push(time));
  }
  // Longer than the watchdog's time: a client that never armed it is left alone.
  await pass(1.2);
  expect([read.digital, probe.level(13)]).toEqual([0, true]);
  expect(edges[3][1] - edges[3][0]).toBeCloseTo(64 / 255 / 490.196, 6);
  expect(edges[9][1] - edges[9][0]).toBeCloseTo(1250e-6, 5);
  client.reset();
  await pass(0.01);
  expect(probe.level(13)).toBe(false);
  await link.close();
});

Deno.test("the firmware survives random messages, and a host can then start afresh", async () => {
  const rng = new Rng(6), link = await openLink("uno");
  for (let round = 0; round < 500; round++) {
    const small = () => rng.int(0, rng.pick([1, 6, 20, 127]));
    const data = Array.from({ length: rng.int(0, rng.pick([7, 12, 70])) }, small);
    const sysexId = rng.pick([3, 4, 5, 6, 7, 7, 8, 8, 9, 10, 0x6d, 0x6f, 0x70, 0x7a]);
    const short = [rng.pick([0x90, 0xc0, 0xd0, 0xe3, 0xe9, 0xf4, 0xf4, 0xf5]), small(), small()];
    await link.write(Uint8Array.from([...short, 0xf0, sysexId, ...data, 0xf7]));
    await sleep(link.clock, data.length / 5000);
  }
  await sleep(link.clock, 2);
  await using board = await openBoard("uno", () => Promise.resolve(link));
  for (const pin of [3, 9]) {
    board.pwm(pin).set(0.2);
    const { frequency, duty } = await board.capture(pin, "10ms");
    expect([frequency.toFixed(1), duty.toFixed(2)]).toEqual(["490.2", "0.20"]);
  }
});

Deno.test("after any bytes, however they are cut, the parser finds the next message", () => {
  const property = fc.property(fc.array(fc.uint8Array()), (chunks) => {
    const parser = new MessageParser();
    for (const chunk of chunks) Array.from(parser.push(chunk));
    expect([...parser.push(Uint8Array.of(0xf0, 0x6e, 2, 1, 0xf7))])
      .toEqual([{ id: 0x6e, data: [2, 1] }]);
  });
  fc.assert(property, { seed: 6 });
});
