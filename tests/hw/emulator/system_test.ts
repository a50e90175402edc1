// Expected values are from the ATmega328P's datasheet.
import { expect } from "gridbench";
import { cycles, firmwareTest, numbers } from "./on_bench.ts";

const BEGIN = "#include <avr/boot.h>\n#include <avr/power.h>\n";

firmwareTest(
  "CLKPR slows the processor, the timers and the USART alike",
  `${BEGIN} int main(void) {
    clock_prescale_set(clock_div_8);
    DDRB = 3; OCR1A = 999; TCCR1A = _BV(COM1A0); TCCR1B = _BV(WGM12) | _BV(CS10);
    line(7);
    for (;;) { PINB = 1; __builtin_avr_delay_cycles(97); }
  }`,
  async (uno, { warnings }) => {
    expect(await numbers(uno, 1)).toEqual([7]);
    expect(uno.serial.link.line.baud).toBe(Math.round(2e6 / 16 / 17));
    expect((await uno.capture(9, "10ms")).frequency).toBeCloseTo(2e6 / 2000, 6);
    // OUT, the delay and RJMP take 100 cycles.
    expect((await uno.capture(8, "10ms")).frequency).toBeCloseTo(2e6 / 200, 6);
    expect(warnings).toEqual([]);
  },
);

firmwareTest(
  "CBI and SBI take two cycles each",
  `int main(void) { DDRB = 1; for (;;) asm volatile("sbi 5, 0\\ncbi 5, 0\\nsbi 5, 0\\ncbi 5, 0"); }`,
  async (uno) => {
    const { edges } = (await uno.trace(8, "20us")).channels[0];
    expect([1, 2, 3].map((n) => cycles(edges[n] - edges[n - 1]))).toEqual([2, 2, 2]);
  },
);

firmwareTest(
  "a timer's overflow starts a conversion of 13.5 clocks, once its flag has been cleared",
  `ISR(ADC_vect, ISR_NAKED) { PINB = 1; if (!(PIND & 4)) TIFR0 = _BV(TOV0); reti(); }
  int main(void) {
    DDRB = 1; ADMUX = _BV(REFS0); ADCSRB = 4; ADCSRA = _BV(ADEN) | _BV(ADATE) | _BV(ADIE) | 7;
    TCCR0B = 3; SMCR = 1; sei();
    for (;;) asm volatile("sleep");
  }`,
  async (uno) => {
    const { edges } = (await uno.trace(8, "5ms")).channels[0], period = 256 * 64;
    expect(cycles(edges[2] - edges[1])).toBe(period);
    expect(cycles(edges[1] - edges[0])).toBe(period - (25 - 13.5) * 128);
    uno.pin(2).set(true);
    expect((await uno.trace(8, "5ms")).channels[0].edges).toHaveLength(1);
  },
);

firmwareTest(
  "timer 2 wakes the chip from power-save, while timer 0 stands still",
  `EMPTY_INTERRUPT(TIMER2_OVF_vect);
  int main(void) {
    DDRB = 1; TCCR0B = 5; TCCR2B = 7; TIMSK2 = 1; sei(); set_sleep_mode(SLEEP_MODE_PWR_SAVE);
    for (uint8_t n = 0; n < 4; n++) { sleep_mode(); PINB = 1; }
    line(TCNT0);
    for (;;);
  }`,
  async (uno) => {
    const first = await uno.pin(8).edge("rising");
    expect(cycles(await uno.pin(8).edge("falling") - first)).toBe(256 * 1024);
    expect(uno.shareAsleep).toBeCloseTo(1, 3);
    expect((await numbers(uno, 1))[0]).toBeLessThan(6);
  },
);

firmwareTest(
  "the comparator follows its inputs, interrupts, and feeds timer 1's capture",
  `ISR(ANALOG_COMP_vect) { line(ACSR >> ACO & 1); line(TIFR1 >> ICF1 & 1); }
  int main(void) {
    TCCR1B = _BV(ICES1) | 1; ACSR = _BV(ACBG) | _BV(ACIC); ACSR |= _BV(ACI); TIFR1 = 0xff;
    ACSR |= _BV(ACIE); sei();
    for (;;);
  }`,
  async (uno) => {
    uno.pin(7).setVolts(1);
    await uno.sleep("1ms");
    uno.pin(7).setVolts(1.2);
    expect(await numbers(uno, 2)).toEqual([0, 0]);
    uno.pin(7).setVolts(1);
    expect(await numbers(uno, 2)).toEqual([1, 1]);
  },
);

firmwareTest(
  "GTCCR holds the timers, and lets them go together",
  `int main(void) {
    GTCCR = _BV(TSM) | _BV(PSRASY) | _BV(PSRSYNC);
    DDRD = 0x48; OCR0A = OCR2B = 99; TCCR0A = 0x83; TCCR0B = 3; _delay_us(333);
    TCCR2A = 0x23; TCCR2B = 4; _delay_us(100);
    line(TCNT0); GTCCR = 0;
    for (;;);
  }`,
  async (uno) => {
    expect(await numbers(uno, 1)).toEqual([0]);
    const [a, b] = (await uno.trace([6, 3], "5ms")).channels;
    expect(a.edges.length).toBeGreaterThan(5);
    expect(a.edges).toEqual(b.edges);
  },
);

firmwareTest(
  "PRR stops a timer, DIDR0 mutes a pin, and the signature row names the chip",
  `${BEGIN} int main(void) {
    TCCR1B = 1; power_timer1_disable(); _delay_us(500); TCCR1B = 0; power_timer1_enable();
    line(TCNT1 < 50); line(TCCR1B);
    PORTC = 3; DIDR0 = 1; line(PINC);
    for (uint8_t at = 0; at < 6; at += 2) line(boot_signature_byte_get(at));
    line(boot_lock_fuse_bits_get(GET_HIGH_FUSE_BITS));
    static const __flash volatile uint8_t after = 42; line(after);
    for (;;);
  }`,
  async (uno, { warnings }) => {
    expect(await numbers(uno, 8)).toEqual([1, 1, 0b10, 0x1e, 0x95, 0x0f, 0xde, 42]);
    expect(warnings).toEqual([expect.stringContaining("PRR has turned timer 1 off")]);
  },
);

firmwareTest(
  "the noise canceller drops a pulse of three cycles, and delays a capture by four",
  `int main(void) {
    TCCR1B = _BV(ICNC1) | _BV(ICES1) | 1;
    loop_until_bit_is_set(TIFR1, ICF1); uint16_t first = ICR1; TCCR1B &= ~_BV(ICNC1); TIFR1 = 0xff;
    loop_until_bit_is_set(TIFR1, ICF1); line(ICR1 - first);
    for (;;);
  }`,
  async (uno) => {
    const rest = [false, "50us"], pulse = [true, "50us"];
    await uno.pin(8).drive([rest, [true, 3 / 16e6], rest, pulse, rest, pulse]);
    expect(await numbers(uno, 1)).toEqual([1600 - 4]);
  },
);

firmwareTest(
  "what is not modelled, or would be ignored, warns once by its register's name",
  `int main(void) {
    for (uint8_t n = 0; n < 3; n++) {
      ICR1 = 999; ASSR = _BV(AS2); TWAR = 16; SPCR = _BV(SPE); UCSR0C = 0x46; UCSR0B = _BV(UCSZ02);
      UCSR0A = _BV(MPCM0); SPMCSR = 3; MCUCR = _BV(IVSEL); CLKPR = 3; ADCSRA = 0xc7;
    }
    for (;;);
  }`,
  async (uno, { warnings }) => {
    await uno.sleep("1ms");
    expect(warnings.map((text) => /: ([A-Z\d]+)/.exec(text)[1]).join(" "))
      .toBe("ICR1 ASSR TWAR SPCR UCSR0C UCSR0B UCSR0A SPMCSR MCUCR CLKPR ADMUX");
  },
);
