import * as avr from "avr8js";
import type { PinProbe } from "../links/link.ts";

export const CPU_HZ = 16_000_000;
export const FLASH_BYTES = 32_768;
const SRAM_BYTES = 2048;

/** An Arduino Uno: the ATmega328P with its ports and timers, by the board's pin numbers. */
export class Uno implements PinProbe {
  readonly pinCount = 20;
  readonly cpu: avr.CPU;
  readonly #pins: { port: avr.AVRIOPort; bit: number }[];
  #stopAt = 0;

  constructor(flash: Uint8Array<ArrayBuffer>) {
    const cpu = this.cpu = new avr.CPU(new Uint16Array(flash.buffer), SRAM_BYTES);
    const ports = [[avr.portDConfig, 8], [avr.portBConfig, 6], [avr.portCConfig, 6]] as const;
    this.#pins = ports.flatMap(([config, length]) => {
      const port = new avr.AVRIOPort(cpu, config);
      return Array.from({ length }, (_, bit) => ({ port, bit }));
    });
    // Each part hooks itself into the CPU.
    for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) {
      new avr.AVRTimer(cpu, timer);
    }
    new avr.AVRADC(cpu, avr.adcConfig);
  }

  /** Runs to a cycle count, or until `pause` is called. */
  runUntil(cycle: number): void {
    const { cpu } = this;
    this.#stopAt = cycle;
    while (cpu.cycles < this.#stopAt) {
      avr.avrInstruction(cpu);
      cpu.tick();
    }
  }

  pause(): void {
    this.#stopAt = 0;
  }

  level(pin: number): boolean {
    const { port, bit } = this.#pins[pin];
    const state = port.pinState(bit);
    return state === avr.PinState.High || state === avr.PinState.InputPullUp;
  }

  watch(pin: number, onEdge: (seconds: number, high: boolean) => void): () => void {
    const { port } = this.#pins[pin];
    let high = this.level(pin);
    const listener = () => {
      if (this.level(pin) !== high) onEdge(this.cpu.cycles / CPU_HZ, high = !high);
    };
    port.addListener(listener);
    return () => port.removeListener(listener);
  }
}
