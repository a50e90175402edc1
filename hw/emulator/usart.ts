import { type CPU, usart0Config } from "avr8js";

const { UCSRA, UCSRB, UCSRC, UBRRL, UBRRH, UDR } = usart0Config;
// Bits of UCSRA; each interrupt's enable bit has the same place in UCSRB.
const RXC = 0x80, TXC = 0x40, UDRE = 0x20, U2X = 0x02, MPCM = 0x01;
// Bits of UCSRB.
const RXEN = 0x10, TXEN = 0x08;
/** Two bytes in the receive buffer, and a third that waits in the shift register. */
const RECEIVE_DEPTH = 3;

function interrupt(address: number, mask: number, constant: boolean) {
  return {
    address,
    constant,
    flagRegister: UCSRA,
    flagMask: mask,
    enableRegister: UCSRB,
    enableMask: mask,
  };
}

const RECEIVED = interrupt(usart0Config.rxCompleteInterrupt, RXC, true);
const EMPTY = interrupt(usart0Config.dataRegisterEmptyInterrupt, UDRE, true);
const SENT = interrupt(usart0Config.txCompleteInterrupt, TXC, false);

/**
 * The ATmega328P's USART, with its transmit and receive buffers. The one in avr8js has neither, and
 * loses a waiting byte whenever a control register is written, which a full-duplex test would
 * report as the link's fault.
 */
export class Usart {
  /** Called when a byte's stop bit has left the chip. */
  onByte: (byte: number) => void = () => {};
  readonly #cpu: CPU;
  readonly #received: number[] = [];
  #shifting = false;
  #buffered: number | undefined;

  constructor(cpu: CPU) {
    this.#cpu = cpu;
    cpu.data[UCSRA] = UDRE;
    cpu.data[UCSRC] = 0x06; // 8N1
    cpu.writeHooks[UCSRA] = (value, before) => {
      cpu.data[UCSRA] = before & ~(U2X | MPCM) | value & (U2X | MPCM);
      cpu.clearInterruptByFlag(SENT, value);
      return true;
    };
    cpu.writeHooks[UCSRB] = (value) => {
      cpu.data[UCSRB] = value;
      if (!(value & RXEN)) {
        this.#received.length = 0;
        cpu.clearInterrupt(RECEIVED);
      }
      for (const one of [RECEIVED, EMPTY, SENT]) cpu.updateInterruptEnable(one, value);
      return true;
    };
    cpu.writeHooks[UDR] = (value) => {
      if (cpu.data[UCSRB] & TXEN) this.#transmit(value);
      return true;
    };
    cpu.readHooks[UDR] = () => {
      if (this.#received.length <= 1) cpu.clearInterrupt(RECEIVED);
      return this.#received.shift() ?? 0;
    };
  }

  get listening(): boolean {
    return (this.#cpu.data[UCSRB] & RXEN) !== 0;
  }

  get cyclesPerBit(): number {
    const { data } = this.#cpu;
    return (data[UCSRA] & U2X ? 8 : 16) * (((data[UBRRH] & 0x0f) << 8 | data[UBRRL]) + 1);
  }

  /** A start bit, the data bits, perhaps parity, and the stop bits. */
  get cyclesPerFrame(): number {
    const format = this.#cpu.data[UCSRC];
    const bits = 1 + 5 + (format >> 1 & 3) + (format >> 5 & 1) + 1 + (format >> 3 & 1);
    return bits * this.cyclesPerBit;
  }

  /** A byte's stop bit has arrived. With the buffer full, it overruns the one before it. */
  receive(byte: number): void {
    if (!this.listening) return;
    this.#received[Math.min(this.#received.length, RECEIVE_DEPTH - 1)] = byte;
    this.#cpu.setInterruptFlag(RECEIVED);
  }

  #transmit(byte: number): void {
    const cpu = this.#cpu;
    if (this.#shifting) {
      this.#buffered ??= byte;
      cpu.clearInterrupt(EMPTY);
      return;
    }
    this.#shifting = true;
    cpu.addClockEvent(() => {
      const next = this.#buffered;
      this.#shifting = false;
      this.#buffered = undefined;
      if (next !== undefined) this.#transmit(next);
      cpu.setInterruptFlag(next === undefined ? SENT : EMPTY);
      this.onByte(byte);
    }, this.cyclesPerFrame);
  }
}
