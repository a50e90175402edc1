import { type Frame, frameCycles, type FrameFormat, type Receiver } from "../wire.ts";
import type { Alarm, Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import type { Pins } from "./pins.ts";
import { PRR } from "./timer_specs.ts";
import { FrameDriver, FrameSampler, RX, TX } from "./uart_pins.ts";

const UCSRA = 0xc0, UCSRB = 0xc1, UCSRC = 0xc2, UBRRL = 0xc4, UBRRH = 0xc5, UDR = 0xc6;
// Bits of UCSRA; each interrupt's enable bit has the same place in UCSRB.
const RXC = 0x80, TXC = 0x40, UDRE = 0x20, FE = 0x10, DOR = 0x08, UPE = 0x04, U2X = 0x02, MPCM = 1;
// Bits of UCSRB.
const RXEN = 0x10, TXEN = 0x08, NINE_BITS = 0x04;
const MODE_BITS = 0xc0, POWER_BIT = 0x02;
const RX_VECTOR = 18;
/** Two bytes in the receive buffer, and a third that waits in the shift register. */
const RECEIVE_DEPTH = 3;
const PARITIES = ["none", "none", "even", "odd"] as const;

/**
 * The ATmega328P's USART, with its transmit and receive buffers. The one in avr8js has neither, and
 * loses a waiting byte whenever a control register is written, which a full-duplex test would
 * report as the link's fault.
 */
export class Usart implements Receiver {
  readonly #core: Core;
  readonly #pins: Pins;
  readonly #line: FrameDriver;
  readonly #onStart: (byte: number, format: FrameFormat) => void;
  readonly #full: Interrupt;
  readonly #empty: Interrupt;
  readonly #sent: Interrupt;
  readonly #frameEnd: Alarm;
  /** Each byte, with its error flags above it. */
  readonly #received: number[] = [];
  #buffered: number | undefined;

  /** `onStart` is called as a byte's start bit begins. */
  constructor(core: Core, pins: Pins, onStart: (byte: number, format: FrameFormat) => void) {
    const { data } = this.#core = core;
    this.#pins = pins;
    this.#onStart = onStart;
    this.#line = new FrameDriver(core, pins, TX, (high) => pins.drive(TX, high));
    this.#hearPin();
    const interrupts = [RXC, UDRE, TXC].map((mask, n) =>
      new Interrupt(core, RX_VECTOR + n, [UCSRA, mask], [UCSRB, mask], { shows: mask !== TXC })
    );
    [this.#full, this.#empty, this.#sent] = interrupts;
    this.#frameEnd = core.alarm(() => this.#finishFrame());
    data[UCSRA] = UDRE;
    data[UCSRC] = 0x06; // 8N1
    core.onWrite(UCSRA, (value) => {
      data[UCSRA] = data[UCSRA] & ~(U2X | MPCM) | value & (U2X | MPCM);
      this.#sent.acknowledge(value);
      if (value & MPCM) core.warn("UCSR0A: the multi-processor mode is not modelled");
    });
    core.onWrite(UCSRC, (value) => {
      data[UCSRC] = value;
      if (value & MODE_BITS) core.warn("UCSR0C: the synchronous and SPI modes are not modelled");
    });
    core.onWrite(UCSRB, (value) => {
      data[UCSRB] = value;
      if (value & NINE_BITS) core.warn("UCSR0B: the ninth data bit is not modelled");
      this.#takePins();
      if (!(value & RXEN)) {
        this.#received.length = 0;
        this.#showNext();
      }
      for (const interrupt of interrupts) interrupt.update();
    });
    core.onWrite(UDR, (value) => {
      if (data[UCSRB] & TXEN) this.#transmit(value);
    });
    core.onRead(UDR, () => {
      const byte = (this.#received.shift() ?? 0) & 0xff;
      this.#showNext();
      return byte;
    });
  }

  get listening(): boolean {
    return (this.#core.data[UCSRB] & RXEN) !== 0;
  }

  /** Whether another frame follows one that ends now. */
  get sending(): boolean {
    const { due } = this.#frameEnd;
    return this.#buffered !== undefined || due > this.#core.now && due < Infinity;
  }

  get format(): FrameFormat {
    const { data } = this.#core;
    const divider = ((data[UBRRH] & 0x0f) << 8 | data[UBRRL]) + 1;
    return {
      cyclesPerBit: (data[UCSRA] & U2X ? 8 : 16) * divider * this.#core.prescaler,
      dataBits: 5 + (data[UCSRC] >> 1 & 3),
      parity: PARITIES[data[UCSRC] >> 4 & 3],
      stopBits: 1 + (data[UCSRC] >> 3 & 1),
    };
  }

  /** A frame from the USB chip. Its resistor lets anything else on pin 0 overrule it. */
  receive(frame: Frame): void {
    if (!this.#pins.isHeld(RX)) this.#store(frame);
  }

  /** While something outside holds pin 0, the receiver reads that. */
  #hearPin(): void {
    const pins = this.#pins, receive = (frame: Frame) => this.#store(frame);
    const receiver = () => ({ format: this.format, receive });
    const sampler = new FrameSampler(this.#core, () => pins.level(RX), receiver);
    const listen = pins.sense(RX, (high) => sampler.edge(high));
    let held = pins.isHeld(RX);
    listen(held);
    pins.onHold(() => {
      if (held === pins.isHeld(RX)) return;
      listen(held = !held);
      if (held) sampler.edge(pins.level(RX));
    });
  }

  /** A transmitter that is turned off keeps its pin until its last frame has gone. */
  #takePins(): void {
    const control = this.#core.data[UCSRB], sends = control & TXEN || this.#frameEnd.due < Infinity;
    this.#pins.take(RX, control & RXEN ? "input" : undefined);
    this.#pins.take(TX, sends ? "output" : undefined);
  }

  /** With the buffer full, a byte overruns the one in the shift register. */
  #store({ byte, framingError, parityError }: Frame): void {
    if (!this.listening || !this.#core.ioClock || this.#core.data[PRR] & POWER_BIT) return;
    const overrun = this.#received.length === RECEIVE_DEPTH;
    if (overrun) this.#received.pop();
    const errors = (framingError ? FE : 0) | (overrun ? DOR : 0) | (parityError ? UPE : 0);
    this.#received.push(errors << 8 | byte);
    this.#showNext();
  }

  /** The error flags belong to the byte that will be read next. */
  #showNext(): void {
    const { data } = this.#core;
    data[UCSRA] = data[UCSRA] & ~(FE | DOR | UPE) | (this.#received[0] ?? 0) >> 8;
    this.#full.set(this.#received.length > 0);
  }

  #transmit(byte: number): void {
    if (this.#frameEnd.due < Infinity) {
      this.#buffered ??= byte;
      this.#empty.set(false);
      return;
    }
    const { format } = this;
    this.#frameEnd.after(frameCycles(format));
    this.#line.send(byte, format);
    this.#onStart(byte, format);
  }

  #finishFrame(): void {
    const next = this.#buffered;
    this.#buffered = undefined;
    if (next !== undefined) this.#transmit(next);
    else if (!(this.#core.data[UCSRB] & TXEN)) {
      this.#line.catchUp();
      this.#takePins();
    }
    (next === undefined ? this.#sent : this.#empty).set(true);
  }
}
