import type { Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import { type Pins, PORTS } from "./pins.ts";

const PCIFR = 0x3b, EIFR = 0x3c, EIMSK = 0x3d, PCICR = 0x68, EICRA = 0x69, PCMSK0 = 0x6b;
const INT0_VECTOR = 1, PCINT0_VECTOR = 3;
const LOW_LEVEL = 0, ANY_EDGE = 1, RISING = 3;

/** INT0 and INT1, on pins 2 and 3. Returns INT0, which can trigger the ADC. */
export function addExternalInterrupts(core: Core, pins: Pins): Interrupt {
  const { data } = core;
  const edges = [0, 1].map((n) =>
    new Interrupt(core, INT0_VECTOR + n, [EIFR, 1 << n], [EIMSK, 1 << n])
  );
  const lines = edges.map((edge, n) => {
    const vector = INT0_VECTOR + n, pin = 2 + n;
    const sense = () => data[EICRA] >> 2 * n & 3;
    // A low level has no flag: it asks for as long as it lasts.
    const ask = () =>
      sense() === LOW_LEVEL
        ? core.request(vector, edge.enabled && !pins.level(pin))
        : edge.update();
    const listen = pins.sense(pin, (high) => {
      if (sense() === LOW_LEVEL) ask();
      else if (core.ioClock && (sense() === ANY_EDGE || high === (sense() === RISING))) {
        edge.set(true);
      }
    });
    const update = (acknowledged = 0) => {
      edge.acknowledge(sense() === LOW_LEVEL ? 0xff : acknowledged);
      listen(sense() !== LOW_LEVEL || edge.enabled);
      ask();
    };
    core.onEnter(vector, () => update(0xff));
    return update;
  });
  core.onWrite(EIFR, (value, mask) => lines.forEach((update) => update(value & mask)));
  for (const register of [EICRA, EIMSK]) {
    core.onWrite(register, (value) => {
      data[register] = value;
      lines.forEach((update) => update());
    });
  }
  return edges[0];
}

/** PCINT0, 1 and 2: a change on any chosen pin of port B, C or D. */
export function addPinChangeInterrupts(core: Core, pins: Pins): void {
  const [portD, portB, portC] = PORTS;
  const groups = [portB, portC, portD].map(({ first, count }, n) => {
    const changed = new Interrupt(core, PCINT0_VECTOR + n, [PCIFR, 1 << n], [PCICR, 1 << n]);
    const switches = Array.from(
      { length: count },
      (_, bit) => pins.sense(first + bit, () => changed.set(true)),
    );
    core.onWrite(PCMSK0 + n, (value) => {
      core.data[PCMSK0 + n] = value;
      switches.forEach((listen, bit) => listen((value >> bit & 1) === 1));
    });
    return changed;
  });
  core.onWrite(PCIFR, (value, mask) => groups.forEach((one) => one.acknowledge(value & mask)));
  core.onWrite(PCICR, (value) => {
    core.data[PCICR] = value;
    groups.forEach((one) => one.update());
  });
}
