// What a script is told when the emulated chip has crashed.
import type { Core, Fault } from "./chip/core.ts";
import type { Symbols } from "./elf/symbols.ts";
import { CPU_HZ } from "../uno_clock.ts";

// deno-fmt-ignore
const VECTOR_NAMES = [
  "RESET", "INT0", "INT1", "PCINT0", "PCINT1", "PCINT2", "WDT", "TIMER2_COMPA", "TIMER2_COMPB",
  "TIMER2_OVF", "TIMER1_CAPT", "TIMER1_COMPA", "TIMER1_COMPB", "TIMER1_OVF", "TIMER0_COMPA",
  "TIMER0_COMPB", "TIMER0_OVF", "SPI_STC", "USART_RX", "USART_UDRE", "USART_TX", "ADC", "EE_READY",
  "ANALOG_COMP", "TWI", "SPM_READY",
];

/** What stopped a firmware. */
export interface Crash {
  /** Which kind of crash it was. */
  readonly cause: "stack overflow" | "invalid opcode" | "blank flash" | "unhandled interrupt";
  /** The byte of flash at which the processor stood, as `avr-objdump` counts. */
  readonly address: number;
  /** The function at that address, where an ELF file names one. */
  readonly function?: string;
  /** In seconds on the emulated clock. */
  readonly time: number;
  /** All of this in words, with the way out. */
  readonly message: string;
}

/** A crash fails a scenario as a check does: the fault is in what is being tested. */
export class CrashError extends Error {
  override readonly name = "AssertionError";

  constructor(device: string, readonly crash: Crash) {
    super(`${device} crashed at ${crash.time.toFixed(6)} s: ${crash.message}`);
  }
}

const hex = (value: number) => `0x${value.toString(16).padStart(4, "0")}`;

/** A byte of flash, such as "0x01a4 in loop". An interrupt's handler has the name in its ISR(). */
export function placeOf(address: number, symbols: Symbols | undefined): string {
  const name = symbols?.functionAt(address)
    ?.replace(/^__vector_(\d+)$/, (_, vector) => `ISR(${VECTOR_NAMES[vector]}_vect)`);
  return name ? `${hex(address)} in ${name}` : hex(address);
}

function explain({ cause, address, vector = 0 }: Fault, core: Core, symbols?: Symbols): string {
  const place = placeOf(address, symbols), { stack, cpu } = core, { newestCall } = stack;
  const caller = newestCall === undefined
    ? ""
    : `The top of the stack points back to the call at ${placeOf(2 * newestCall, symbols)}. `;
  const strayJump = `${caller}Look for a bad function pointer, or a buffer that ran over.`;
  switch (cause) {
    case "stack overflow":
      return `stack overflow at ${place}\nThe stack pointer is ${hex(cpu.SP)}, and the stack has ` +
        `no room below ${hex(stack.floor)}. Look for deep recursion or a large local array.`;
    case "invalid opcode":
      return `invalid opcode ${hex(cpu.progMem[address / 2])} at ${place}\n${strayJump}`;
    case "blank flash":
      return `a jump into blank flash at ${place}\n${strayJump}`;
    case "unhandled interrupt":
      return `the interrupt ${VECTOR_NAMES[vector]} (vector ${vector} at ${hex(4 * vector)}) has ` +
        `no handler, and came at ${place}\nAdd ISR(${VECTOR_NAMES[vector]}_vect), or leave it off.`;
  }
}

/** To be called as the fault happens, while the chip's state still shows it. */
export function describeFault(fault: Fault, core: Core, symbols?: Symbols): Crash {
  const { cause, address } = fault, message = explain(fault, core, symbols);
  return {
    cause,
    address,
    function: symbols?.functionAt(address),
    time: core.now / CPU_HZ,
    message,
  };
}
