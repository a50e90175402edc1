import { expect } from "gridbench";
import { listenFirst, mayBeHeld } from "../../../hw/links/boot_silence.ts";
import { scratchFolder } from "../../support/cli.ts";
import { testWith, unix } from "../../support/tools.ts";

/** How long the host stays silent on a port from which one byte comes at each of these times. */
async function silenceAfter(arrivals: number[], name = "/dev/board", kind = "wall") {
  let now = 0;
  const read = (timeout) => {
    const heard = arrivals[0] <= now + timeout;
    now = heard ? arrivals.shift() : now + timeout;
    return Promise.resolve(new Uint8Array(+heard));
  };
  const link = { name, clock: { kind, now: () => now }, read };
  await listenFirst(link);
  await listenFirst(link);
  return now;
}

Deno.test("the host is silent once for a Mega's 1.2 s, unless it hears a sketch", async () => {
  expect(await silenceAfter([])).toBeGreaterThanOrEqual(1.2);
  expect(await silenceAfter([])).toBeLessThan(1.3);
  expect(await silenceAfter([0.1, 0.2, 0.3, 0.4])).toBe(0.3);
  expect([await silenceAfter([], "uno", "emulated"), await silenceAfter([], "loop")]).toEqual([
    0,
    0,
  ]);
});

Deno.test("bytes from before the reset do not end the silence", async () => {
  expect(await silenceAfter([0.001, 0.02])).toBeGreaterThanOrEqual(1.2);
});

testWith(unix, "a board whose USB id says that it cannot be held is spoken to at once", () => {
  const held = (vendor, product) => {
    const folder = scratchFolder({
      "dev/ttyACM0": "",
      "tty/ttyACM0/device/driver": "",
      "tty/ttyACM0/idVendor": `${vendor}\n`,
      "tty/ttyACM0/idProduct": `${product}\n`,
    });
    return mayBeHeld(`${folder}/dev/ttyACM0`, `${folder}/tty`);
  };
  // An Uno, a Leonardo, a Pico and a Mega 2560.
  expect([held(2341, "0043"), held(2341, 8036), held("2e8a", "000a"), held(2341, "0042")])
    .toEqual([false, false, false, true]);
});
