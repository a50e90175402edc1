// Whole programs, built with avr-libc, on the emulated link.
import { expect, openLink } from "gridbench";
import { sleep } from "../../../hw/links/clock.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";
import { avrGcc, compile } from "./rig.ts";

/** The first bytes that a program sends, and the time of each in milliseconds. */
async function output(source, count) {
  const link = await openLink(`uno:${await compile(source)}`);
  const bytes = [], times = [];
  while (bytes.length < count && link.clock.now() < 2) {
    for (const byte of await link.read(1)) {
      bytes.push(byte);
      times.push(link.clock.now() * 1000);
    }
  }
  await link.close();
  return { bytes, times };
}

const ECHO = `int main(void) {
  UBRR0 = 16;
  UCSR0B = _BV(RXEN0);
  for (;;) { loop_until_bit_is_set(UCSR0A, RXC0); put(UDR0); }
}`;

testWith(avrGcc, "the watchdog resets a hung chip, and the EEPROM outlives that", async () => {
  const { bytes, times } = await output(
    `uint8_t EEMEM boots = 9;
    int main(void) {
      put(MCUSR); put(DDRB); put(eeprom_read_byte(&boots));
      eeprom_write_byte(&boots, 0x5a);
      eeprom_busy_wait();
      put(0);
      DDRB = 0xff;
      wdt_enable(WDTO_30MS);
      for (uint8_t n = 0; n < 5; n++) { _delay_ms(20); wdt_reset(); }
      for (;;);
    }`,
    7,
  );
  expect(bytes).toEqual([0x01, 0, 0xff, 0, 0x08, 0, 0x5a]);
  const frame = 10 * 16 * 17 / 16_000;
  expect(times[3] - times[2] - frame).toBeCloseTo(3.4, 1);
  expect(times[4] - times[3] - frame).toBeCloseTo(5 * 20 + 32, 1);
});

testWith(
  avrGcc,
  "the watchdog interrupts first, and stops only by its timed sequence",
  async () => {
    const { bytes, times } = await output(
      `ISR(WDT_vect) { put('i'); }
    int main(void) {
      if (MCUSR & _BV(WDRF)) {
        wdt_enable(WDTO_15MS); wdt_disable(); _delay_ms(50); put('k');
        for (;;);
      }
      wdt_enable(WDTO_15MS);
      WDTCSR = _BV(WDIE);
      sei();
      for (;;);
    }`,
      2,
    );
    expect(String.fromCharCode(...bytes)).toBe("ik");
    expect(times.map(Math.floor)).toEqual([16, 32 + 50]);
  },
);

testWith(avrGcc, "nothing answers on the I²C bus, and nothing hangs", async () => {
  const { bytes } = await output(
    `static void step(uint8_t bits) {
      TWCR = _BV(TWINT) | _BV(TWEN) | bits;
      loop_until_bit_is_set(TWCR, TWINT);
      put(TW_STATUS);
    }
    int main(void) {
      step(_BV(TWSTA)); TWDR = 0x40; step(0); step(_BV(TWSTA)); TWDR = 0x41; step(0);
      TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
      loop_until_bit_is_clear(TWCR, TWSTO);
      put(TW_STATUS);
      for (;;);
    }`,
    5,
  );
  expect(bytes).toEqual([0x08, 0x20, 0x10, 0x48, 0xf8]);
});

testWith(avrGcc, "a heartbeat starts at once, keeps emulated time, and stops", async () => {
  const link = await openLink(`uno:${await compile(ECHO)}`);
  const stop = link.heartbeat(0xfe, 0.01);
  await sleep(link.clock, 0.045);
  stop();
  await sleep(link.clock, 0.05);
  expect([...await link.read(0)]).toEqual(Array(5).fill(0xfe));
  await link.close();
});

testWith(avrGcc, "a wrong rate garbles the link, and the right one mends it", async () => {
  const link = await openLink(`uno:${await compile(ECHO)}`, { baud: 19_200 });
  const echo = async () => {
    await link.write(new TextEncoder().encode("hello"));
    await sleep(link.clock, 0.02);
    return new TextDecoder().decode(await link.read(0));
  };
  expect(await echo()).not.toMatch(/^$|hello/);
  await link.configure({ baud: 57_600 });
  expect(await echo()).toBe("hello");
  await expect(link.configure({ baud: NaN })).rejects.toThrow("a baud rate");
  const waiting = link.read(Infinity);
  await link.close();
  await expect(waiting).rejects.toThrow("it is closed");
});

testWith(standardFirmata, "StandardFirmata reports a voltage and a pressed button", async () => {
  const link = await openLink(`uno:${await standardFirmataHex()}`);
  const answer = async (...request) => {
    await link.read(0);
    await link.write(Uint8Array.from(request));
    await sleep(link.clock, 0.05);
    return [...await link.read(0)].slice(0, 3);
  };
  while (!(await link.read(5)).includes(0xf7)) continue;
  await sleep(link.clock, 0.05);
  // This build has no pull-up mode: writing a one to an input turns the pull-up on.
  expect(await answer(0xf4, 2, 0, 0x90, 0b100, 0, 0xd0, 1)).toEqual([0x90, 0b100, 0]);
  link.probe.setInput(2, false);
  expect(await answer()).toEqual([0x90, 0, 0]);
  link.probe.setAnalog(15, 2.5);
  expect(await answer(0xc1, 1)).toEqual([0xe1, 512 & 0x7f, 512 >> 7]);
  await link.close();
});
