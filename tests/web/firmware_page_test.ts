import { join } from "@std/path";
import { expect } from "gridbench";
import type { Page } from "playwright-core";
import { compileElf } from "../hw/emulator/on_bench.ts";
import { avrGcc } from "../hw/emulator/rig.ts";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { cli } from "../support/cli.ts";
import { FOR_EVER, serve, serveScript, SocketTab } from "../support/dashboard.ts";
import { ROOT, testWith } from "../support/tools.ts";

const NASTY = "<img src=x onerror=alert(1)>";

// Pin 6 has fast PWM and pin 9 a slow wave. It echoes, tells of a button on pin 2, reads A0 at "?"
// and crashes at "!". The display gets a column of eight pixels and, beside it, one pixel.
const GADGET = `
#include <util/delay.h>
static void twi(uint8_t flags) { TWCR = 0x84 | flags; while (!(TWCR & 0x80)); }
static void transfer(const uint8_t *bytes, int count) {
  twi(0x20);
  while (count--) { TWDR = *bytes++; twi(0); }
  TWCR = 0x94;
  _delay_us(100);
}
int main(void) {
  UBRR0 = 34; UCSR0A = 2; UCSR0B = 0x18;
  DDRD = 0x40; PORTD = 0x04; DDRB = 0x02;
  TCCR0A = 0x83; TCCR0B = 3; OCR0A = 63;
  TCCR1A = 0x82; TCCR1B = 0x18; ICR1 = 15624; OCR1A = 3124; TCCR1B = 0x1c;
  TWBR = 72;
  transfer((const uint8_t[]){0x78, 0, 0x8d, 0x14, 0xa8, 31, 0xa1, 0xc8, 0xaf}, 9);
  transfer((const uint8_t[]){0x78, 0x40, 0xff, 0x04}, 4);
  print("${NASTY}\\x1b[2J\\n");
  for (uint8_t was = 4;;) {
    uint8_t now = PIND & 4;
    _delay_ms(30);
    if (now == (PIND & 4) && now != was) print((was = now) ? "up\\n" : "down\\n");
    for (int wait = 0; wait < 20000; wait++) {
      if (!(UCSR0A & 0x80)) continue;
      uint8_t byte = UDR0;
      if (byte == '!') ((void (*)(void))0x3000)();
      if (byte != '?') { put(byte); continue; }
      ADMUX = 0x40; ADCSRA = 0xc7;
      while (ADCSRA & 0x40);
      line(ADC);
    }
  }
}`;

let built: Promise<string> | undefined;
const gadget = () => built ??= compileElf(GADGET);

async function type(page: Page, text: string) {
  await page.getByLabel("Text to send").fill(text);
  await page.keyboard.press("Enter");
}

const printed = (page: Page, text: RegExp) =>
  page.locator(".console .firmware .text", { hasText: text });

testWith([browser, ...avrGcc], "the firmware page", async ({ step }) => {
  await using chromium = await launchBrowser();
  await using served = await serve(
    ["dashboard", "--device", `uno:${await gadget()}`, "--ssd1306", "32"],
  );
  const { page, problems } = await openPage(chromium, served.url);

  await step("each moving pin has its frequency and duty, a slow one too", async () => {
    // 16 MHz / 64 / 256 for 64 of 256 counts, and 16 MHz / 256 / 15,625 for 3,125 of them.
    await page.locator('[data-pin="6"]', { hasText: "976.6 Hz25.0%" }).waitFor();
    await page.locator('[data-pin="9"]', { hasText: "4 Hz20.0%" }).waitFor();
    expect(await page.locator('[data-pin="4"], [data-input="6"], .game, .link').count()).toBe(0);
  });

  await step("what the firmware prints stays text", async () => {
    expect(await printed(page, /img/).textContent()).toBe(`${NASTY}\\u001b[2J`);
    expect(await page.locator("main img").count()).toBe(0);
    expect(await (await fetch(served.url)).text()).not.toContain("<img src=x");
  });

  await step("the display shows the pixels that were sent", async () => {
    const lit = await page.$eval(
      ".display path",
      (path: SVGPathElement) =>
        Array.from({ length: 128 * 32 }, (_, at) => [at % 128, at >> 7])
          .filter(([x, y]) => path.isPointInFill({ x: x + 0.5, y: y + 0.5 })).join(" "),
    );
    expect(lit).toBe("0,0 0,1 0,2 1,2 0,3 0,4 0,5 0,6 0,7");
  });

  await step("a typed line reaches the firmware", async () => {
    // It reads only between its debouncing, and the port holds two bytes.
    await type(page, "q");
    await printed(page, /^q$/).waitFor();
    expect(await page.textContent(".console .script .text")).toBe("q");
  });

  await step("the quickest click outlasts the firmware's debouncing", async () => {
    await page.getByLabel("Press pin 2").click();
    await printed(page, /^up$/).waitFor();
    expect(await printed(page, /^down$/).count()).toBe(1);
  });

  await step("a slider sets the voltage that the firmware reads", async () => {
    await page.getByLabel("Volts on pin A0").fill("1.25");
    await page.locator('[data-input="A0"]', { hasText: "1.25 V" }).waitFor();
    await type(page, "?");
    await printed(page, /^256$/).waitFor();
  });

  await step("all off lets go of a pin that is held", async () => {
    await page.getByLabel("Hold pin 2").click();
    await printed(page, /^down$/).nth(1).waitFor();
    await page.getByRole("button", { name: "All off" }).click();
    await printed(page, /^up$/).nth(1).waitFor();
  });

  await step("a crash is shown with its cause, and a restart ends it", async () => {
    expect(await seriousFindings(page)).toEqual([]);
    await type(page, "!");
    await page.locator(".crash", { hasText: "a jump into blank flash at 0x6000" }).waitFor();
    await page.locator("#phase", { hasText: "failed" }).waitFor();
    expect(await page.getByLabel("Text to send").isDisabled()).toBe(true);
    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await seriousFindings(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByRole("button", { name: "Reload and restart" }).click();
    await page.locator(".crash").waitFor({ state: "detached" });
    await printed(page, /img/).waitFor();
    expect(await page.locator(".console .script").count()).toBe(0);
  });

  await step("it has logged no error", () => expect(problems).toEqual([]));
});

testWith(avrGcc, "a script's firmware is guarded as a channel is", async ({ step }) => {
  await using served = await serveScript(
    `await bench.firmware(${JSON.stringify(await gadget())}); ${FOR_EVER}`,
  );
  using tab = new SocketTab(served.url);
  await tab.until(({ serial }) => serial.length > 0);
  const notice = (text: string) =>
    tab.until(({ notices }) => notices.some((one) => one.text.includes(text)));

  await step("an output, or a voltage that the chip cannot take, is refused", async () => {
    tab.send({ type: "input", pin: 6, value: true });
    await notice("Cannot set pin 6: the firmware drives it");
    tab.send({ type: "input", pin: 14, value: 12 });
    const { firmware } = await notice("Cannot put 12 V on pin 14");
    expect(firmware!.pins[14]).toEqual({ pin: 14, high: false, driven: false, held: null });
  });

  await step("a malformed message closes the socket", async () => {
    for (
      const message of [
        { type: "input", pin: 20, value: true },
        { type: "input", pin: 2, value: "high" },
        { type: "serial", text: "x".repeat(161) },
        { type: "serial", text: "x", file: "a.hex" },
      ]
    ) {
      using other = new SocketTab(served.url);
      await other.until();
      other.socket.send(JSON.stringify(message));
      expect((await other.closed).code).toBe(4400);
    }
  });

  await step("typing faster than the line carries is refused", async () => {
    for (let count = 0; count < 200; count++) tab.send({ type: "serial", text: "x".repeat(160) });
    await notice("bytes are still on their way");
  });
});

Deno.test("a file that speaks Firmata still gets the game", async () => {
  await using served = await serve(
    ["dashboard", "--device", `uno:${join(ROOT, "hw/firmware/gridbench.hex")}`],
  );
  using tab = new SocketTab(served.url);
  const { firmware, game } = await tab.until(({ channels }) => channels.length > 0);
  expect([firmware, game?.rules]).toEqual([null, "cave"]);
  tab.send({ type: "serial", text: "\xff" });
  await tab.until(({ notices }) => notices.at(-1)?.text.startsWith("Cannot reach a firmware"));
});

Deno.test("a firmware file that is missing ends the command", async () => {
  const { code, stderr } = await cli(["dashboard", "--device", "uno:none.elf", "--port", "0"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("none.elf")]);
});
