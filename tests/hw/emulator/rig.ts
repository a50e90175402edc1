// A chip whose registers a test writes itself, and C programs compiled for it.
import { join } from "@std/path";
import { runProgram } from "../../../bench/support/processes.ts";
import { FLASH_BYTES } from "../../../hw/emulator/chip/core.ts";
import { Uno } from "../../../hw/emulator/uno.ts";
import { scratchFolder } from "../../support/cli.ts";
import { tool } from "../../support/tools.ts";

/** Data addresses, from the datasheet's register summary. */
// deno-fmt-ignore
const REGISTERS = {
  PINB: 0x23, DDRB: 0x24, PORTB: 0x25, PIND: 0x29, DDRD: 0x2a, PORTD: 0x2b,
  TIFR0: 0x35, TIFR1: 0x36, PCIFR: 0x3b, EIFR: 0x3c, EIMSK: 0x3d,
  TCCR0A: 0x44, TCCR0B: 0x45, TCNT0: 0x46, OCR0A: 0x47, OCR0B: 0x48,
  SPCR: 0x4c, SPSR: 0x4d, SPDR: 0x4e, SMCR: 0x53, MCUCR: 0x55, SPL: 0x5d, SREG: 0x5f,
  EICRA: 0x69, PCMSK0: 0x6b, TIMSK0: 0x6e, ADCL: 0x78, ADCH: 0x79, ADCSRA: 0x7a, ADMUX: 0x7c,
  TCCR1A: 0x80, TCCR1B: 0x81, TCCR1C: 0x82, TCNT1L: 0x84, TCNT1H: 0x85, ICR1L: 0x86, ICR1H: 0x87,
  OCR1AL: 0x88, OCR1AH: 0x89, TCCR2A: 0xb0, TCCR2B: 0xb1, OCR2A: 0xb3, OCR2B: 0xb4,
  UCSR0A: 0xc0, UCSR0B: 0xc1, UCSR0C: 0xc2, UBRR0L: 0xc4, UDR0: 0xc6,
};
type Register = keyof typeof REGISTERS;

/** A Uno that runs these opcodes, and NOPs after them. */
export function rig(...opcodes: number[]) {
  const flash = new Uint16Array(FLASH_BYTES / 2);
  flash.set(opcodes);
  const uno = new Uno(new Uint8Array(flash.buffer));
  const { core, core: { cpu } } = uno;
  return {
    uno,
    cpu,
    read: (name: Register) => cpu.readData(REGISTERS[name]),
    /** In the order given. */
    write(values: Partial<Record<Register, number>>) {
      for (const [name, value] of Object.entries(values)) {
        cpu.writeData(REGISTERS[name as Register], value);
      }
    },
    run: (cycles: number) => core.runUntil(core.now + cycles),
    /** A list that grows by [cycle, level] for each edge. */
    edges(pin: number) {
      const edges: [number, boolean][] = [];
      uno.watch(pin, (seconds, high) => edges.push([Math.round(seconds * 16e6), high]));
      return edges;
    },
  };
}

export const avrGcc = [tool("avr-gcc", "gcc-avr"), tool("/usr/lib/avr/include", "avr-libc")];

/** `put` sends a byte at 57,600 baud, 8N1. */
const PRELUDE = `
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/delay.h>
#include <util/twi.h>
static void put(uint8_t byte) {
  UBRR0 = 16;
  UCSR0B |= _BV(TXEN0);
  UCSR0A = _BV(TXC0);
  UDR0 = byte;
  loop_until_bit_is_set(UCSR0A, TXC0);
}
`;

/** Compiles a program, and returns its .hex file. */
export async function compile(source: string): Promise<string> {
  const folder = scratchFolder({ "main.c": PRELUDE + source });
  const flags = ["-mmcu=atmega328p", "-DF_CPU=16000000UL", "-Os"];
  await runProgram("avr-gcc", [...flags, "main.c", "-o", "main.elf"], folder);
  await runProgram("avr-objcopy", ["-O", "ihex", "main.elf", "main.hex"], folder);
  return join(folder, "main.hex");
}
