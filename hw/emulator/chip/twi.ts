import type { Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";

const TWBR = 0xb8, TWSR = 0xb9, TWDR = 0xbb, TWCR = 0xbc;
const TWINT = 0x80, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04, TWIE = 0x01, PRESCALER = 0x03;
const VECTOR = 24;
// Status codes.
const STARTED = 0x08, RESTARTED = 0x10, WRITE_REFUSED = 0x20, DATA_REFUSED = 0x30;
const READ_REFUSED = 0x48, FREE = 0xf8;

/** The I²C master on an empty bus, so that firmware which looks for a device does not hang. */
export function addTwi(core: Core): void {
  const { data } = core;
  const done = new Interrupt(core, VECTOR, [TWCR, TWINT], [TWCR, TWIE], { shows: true });
  const show = (status: number) => data[TWSR] = status | data[TWSR] & PRESCALER;
  let outcome = FREE;
  const step = core.alarm(() => {
    show(outcome);
    done.set(true);
  });
  const finishAfter = (bits: number, status: number) => {
    outcome = status;
    step.after(bits * (16 + 2 * data[TWBR] * 4 ** (data[TWSR] & PRESCALER)));
  };

  show(FREE);
  core.onWrite(TWSR, (value) => data[TWSR] = data[TWSR] & ~PRESCALER | value & PRESCALER);
  core.onWrite(TWCR, (value) => {
    data[TWCR] = value & ~(TWINT | TWSTO) | data[TWCR] & TWINT;
    done.acknowledge(value);
    done.update();
    if (value & TWSTO || !(value & TWEN)) {
      step.cancel();
      show(outcome = FREE);
    }
    if (!(value & TWINT && value & TWEN)) return;
    if (value & TWSTA) finishAfter(1, outcome === FREE ? STARTED : RESTARTED);
    else if (outcome === STARTED || outcome === RESTARTED) {
      finishAfter(9, data[TWDR] & 1 ? READ_REFUSED : WRITE_REFUSED);
    } else if (outcome !== FREE) finishAfter(9, DATA_REFUSED);
  });
}
