import { expect } from "gridbench";
import { uartFrame } from "../hw/signals/decoders/buses.ts";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { serve } from "../support/dashboard.ts";
import { testWith } from "../support/tools.ts";

const NAME = "<img/src=x/onerror=alert(1)></script>";

/** A line that flips after each of these microseconds, and ends with the last. */
function vcdOf(initial, widths) {
  let time = 0;
  const changes = widths.map((width, at) =>
    `#${time += width}` + (at < widths.length - 1 ? ` ${(initial + at + 1) % 2}!` : "")
  );
  return `$timescale 1us $end $var wire 1 ! ${NAME} $end $enddefinitions $end
    #0 ${initial}!\n${changes.join("\n")}\n`;
}

const periods = (count, high) => new Array(count).fill([high, 1000 - high]).flat();
// 10 s at 1 kHz, first at 25% and then at 75%, with spikes at 2.0006 and 4.0006 s and a pause at 5 s.
const SPIKED = [250, 350, 5, 395];
const PWM = [
  ...[1000, periods(1999, 250), SPIKED, periods(1999, 250), SPIKED, periods(999, 250)],
  ...[250, 99_750, periods(4900, 750)],
].flat();
// At 10,000 baud. The fourth byte, from 5 ms on, has a low stop bit.
const BITS = "1".repeat(20) + [..."<b>"].map((c) => uartFrame(c.charCodeAt(0))).join("") +
  uartFrame(0x21, "01") + "1".repeat(49) + uartFrame(0x0a) + "1".repeat(20);
const cwd = scratchFolder({
  "pwm.vcd": vcdOf(0, PWM),
  "uart.vcd": vcdOf(1, BITS.match(/0+|1+/g).map(({ length }) => 100 * length)),
});

/** The view's start and end, once its picture is drawn. */
async function viewOf(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const lanes = await page.waitForSelector(".lanes[data-shown]");
  return (await lanes.getAttribute("data-shown")).split(",").map(Number);
}

async function expectView(page, start, end, digits = 3) {
  const view = await viewOf(page);
  [start, end].forEach((time, at) => expect(view[at]).toBeCloseTo(time, digits));
}

const summaries = async (page) =>
  await viewOf(page) &&
  await page.$$eval(
    ".lane:not(.axis) .track canvas",
    (all) => all.map(({ ariaLabel }) => ariaLabel.split(": ")[1]),
  );

/** Where a colour of the theme is on a canvas at a share of its width: "top", "bottom" or both. */
const inkAt = (canvas, share, colour) =>
  canvas.evaluate((element, [share, colour]) => {
    const pen = element.getContext("2d"), { width, height } = element;
    const wanted = getComputedStyle(element).getPropertyValue(colour);
    const { data } = pen.getImageData(Math.floor(share * width), 0, 1, height);
    const rows = Array.from({ length: height }, (_, y) => y).filter((y) =>
      data[4 * y + 3] === 255 && `#${new Uint8Array(data.buffer, 4 * y, 3).toHex()}` === wanted
    );
    return [...new Set(rows.map((y) => y < height / 2 ? "top" : "bottom"))].join();
  }, [share, colour]);

testWith(browser, "the capture viewer", async ({ step }) => {
  await using chromium = await launchBrowser();
  await using pwm = await serve(["pwm", "pwm.vcd", "--max-glitches", "0", "--dashboard"], { cwd });
  const { page, problems } = await openPage(chromium, new URL("/", pwm.url).href);
  const [edges, duty] = [".edges canvas", ".plot canvas"].map((css) => page.locator(css).first());
  const box = await edges.boundingBox(), y = box.y + 20, x = (share) => box.x + share * box.width;
  const said = (text) => page.getByRole("status").getByText(text).waitFor();

  await step("opens on the whole file, with duty and frequency on the edges' axis", async () => {
    await expectView(page, 0, 10);
    // The pause is high for 250 µs of 100 ms, and a spike cuts off a period of 400 µs.
    expect(await summaries(page)).toEqual(["19,804 edges", "0.25% to 75.00%", "10 Hz to 2.5 kHz"]);
    expect([await inkAt(duty, 0.3, "--accent"), await inkAt(duty, 0.8, "--accent")])
      .toEqual(["bottom", "top"]);
    expect(await inkAt(edges, 0.40006, "--bad")).toBe("top");
    await page.mouse.move(x(0.8), y);
    await page.locator(".reading").getByText("75.00%").waitFor();
    expect(await page.locator(".plot .reading").last().textContent()).toBe("1 kHz");
  });

  await step("shows a channel's name as text", async () => {
    expect(await page.textContent(".edges h3 b")).toBe(NAME);
    expect(await page.locator("main img").count()).toBe(0);
  });

  await step("zooms about the pointer, and pans by dragging", async () => {
    await page.mouse.dblclick(x(0.8), y);
    await expectView(page, 6, 8.5, 1);
    await page.mouse.down();
    await page.mouse.move(x(0.4), y);
    await page.mouse.up();
    await expectView(page, 7, 9.5, 1);
    await page.mouse.wheel(0, -300);
    await page.getByText("2.5 s in view").waitFor({ state: "detached" });
    const [start, end] = await viewOf(page);
    expect(end - start).toBeLessThan(1);
    expect(start + 0.4 * (end - start)).toBeCloseTo(8, 1);
    await page.locator(".overview").click();
    expect((await viewOf(page)).reduce((a, b) => a + b) / 2).toBeCloseTo(5, 1);
  });

  await step("goes down to one edge by keys", async () => {
    await page.goto(`${pwm.url}?again#2.5,3.5`);
    await expectView(page, 2.5, 3.5);
    await page.keyboard.press("ArrowRight");
    await expectView(page, 2.7, 3.7);
    for (let press = 0; press < 20; press++) await page.keyboard.press("+");
    await expectView(page, 3.2 - 2e-6, 3.2 + 2e-6, 8);
    expect((await summaries(page))[0]).toBe("1 edge");
    expect([await inkAt(edges, 0.45, "--good"), await inkAt(edges, 0.55, "--good")])
      .toEqual(["bottom", "top"]);
    await page.keyboard.press("0");
    await expectView(page, 0, 10);
  });

  await step("jumps to each glitch and pause", async () => {
    await page.getByRole("button", { name: "Next glitch" }).click();
    await said("glitch 1 of 2: 5 µs at 2.0006 s");
    await page.keyboard.press("n");
    await said("glitch 2 of 2: 5 µs at 4.0006 s");
    await page.getByText("high for 5 µs").waitFor();
    await page.keyboard.press("p");
    await said("glitch 1 of 2");
    await page.getByRole("button", { name: "Next pause" }).click();
    await said("pause 1 of 1: 100 ms at 5 s");
    expect((await viewOf(page)).reduce((a, b) => a + b) / 2).toBeCloseTo(5.05, 6);
    expect(await seriousFindings(page)).toEqual([]);
    expect(problems).toEqual([]);
  });

  await step("follows a pinch and a drag on a phone", async () => {
    const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
    const { page, problems } = await openPage(chromium, pwm.url, { ...phone, colorScheme: "dark" });
    const { x, y, width } = await page.locator(".edges canvas").boundingBox();
    const session = await page.context().newCDPSession(page);
    const swipe = async (from, to) => {
      for (const [type, at] of [["touchStart", from], ["touchMove", to], ["touchEnd", []]]) {
        const touchPoints = at.map((share, id) => ({ id, x: x + share * width, y: y + 20 }));
        await session.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
    };
    await swipe([0.4, 0.6], [0.1, 0.9]);
    await expectView(page, 3.75, 6.25, 1);
    await swipe([0.2], [0.6]);
    await expectView(page, 2.75, 5.25, 1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(await seriousFindings(page)).toEqual([]);
    expect(problems).toEqual([]);
  });

  await step("takes only numbers, and only from its own pages", async () => {
    const { outline: { id } } = JSON.parse(await page.getAttribute("[data-island]", "data-props"));
    const status = async (question, headers = {}) => {
      const response = await fetch(new URL(`/api/capture/${question}&id=${id}`, pwm.url), {
        headers,
      });
      await response.body.cancel();
      return response.status;
    };
    expect(await status("picture?start=0&end=1&columns=9")).toBe(200);
    expect(await status("picture?start=0&end=1&columns=9", { origin: "http://a.test" })).toBe(403);
    expect(await status("readings?time=1&id=earlier")).toBe(404);
    const senseless = [
      "picture?start=0&end=1&columns=1e9",
      "picture?start=1&end=1&columns=9",
      "readings?time=uart.vcd",
      "mark?group=2&time=0&step=0",
      "mark?group=0&time=0&step=0.5",
    ];
    for (const question of senseless) expect(await status(question)).toBe(400);
  });

  await step("ends on Ctrl-C with the verdict's code, and the page says so", async () => {
    expect(await pwm.stop()).toBe(1);
    await page.keyboard.press("0");
    await page.getByRole("alert").getByText("The command has ended").waitFor();
  });

  await step("shows decoded bytes over their edges, and jumps to a framing error", async () => {
    const args = ["decode", "uart.vcd", "--protocol", "uart", "--baud", "10000", "--dashboard"];
    await using decode = await serve(args, { cwd });
    const { page, problems } = await openPage(chromium, decode.url);
    expect((await summaries(page))[0]).toBe("3c '<', 62 'b', 3e '>', 21 '!', 0a \\n");
    // The file lasts 14 ms. The first byte's box is there from 2 ms on, and none is in the pause.
    const bytes = page.locator(".items canvas");
    expect([await inkAt(bytes, 2.1 / 14, "--accent"), await inkAt(bytes, 8.3 / 14, "--accent")])
      .toEqual(["top,bottom", ""]);
    expect(await page.locator(".jump span").allTextContents())
      .toEqual(["1 framing error", "1 pause"]);
    await page.getByRole("button", { name: "Previous framing error" }).click();
    await page.getByText("framing error 1 of 1: 1 ms at 5 ms").waitFor();
    await page.locator(".items .reading").getByText("21 '!'").waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    expect(problems).toEqual([]);
    expect(await decode.stop()).toBe(0);
  });
});

Deno.test("the viewer opens on a board's pin, and is refused where no edges are kept", async () => {
  await using served = await serve(["pwm", "uno", "--pin", "6", "--dashboard"]);
  expect(await (await fetch(served.url)).text()).toContain("pin 6 duty");
  const refusals = [
    [["uno", "--mode", "delay", "--dashboard"], "Cannot use --dashboard with --mode delay"],
    [["pwm.vcd", "--port", "0"], "Add --dashboard."],
    [["pwm.vcd", "--dashboard", "--port", new URL(served.url).port], "the port is in use"],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await cli(["pwm", ...args], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});
