import { join } from "@std/path";
import { expect } from "gridbench";
import type { Page } from "playwright-core";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { FOR_EVER, serveScript } from "../support/dashboard.ts";
import { SAMPLES, samples, testWith } from "../support/tools.ts";

const NASTY = "<img src=x onerror=alert(1)>";

const ROOM = `
  const game = bench.game({ map: "#######\\n#.....#\\n#..@..#\\n#.....#\\n#######" });
  game.spawn("rock", { x: 5, y: 1 }).name = ${JSON.stringify(NASTY)};
  const creature = game.spawn("fungus", { x: 1, y: 3 });
  creature.name = ${JSON.stringify(NASTY)};
  creature.detach([...creature.components.keys()].find((one) => one.act));
  game.say(creature.name);
  const board = await bench.board();
  const lamp = board.pwm(9, { name: "lamp" });
  board.relay(7, { name: creature.name });
  board.motor({ in1: 4, in2: 8, pwm: 5, name: "motor" }).set(0.5);
  gridbench.bind.level(game, lamp, () => game.player.x / 10);
  bench.measure(creature.name, 3, { max: 2 });
  ${FOR_EVER}`;

function heroAt(page: Page, x: number, y: number) {
  return page.waitForFunction(
    ([x, y]) => document.querySelector("#grid-text")?.textContent?.split("\n")[y]?.[x] === "@",
    [x, y],
  );
}

function reading(page: Page, channel: string, side: "commanded" | "measured", text: string) {
  return page.locator(`[data-channel="${channel}"] .${side}`, { hasText: text }).waitFor();
}

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

/** The page's place of a cell's middle, in a grid of that many columns and rows. */
async function cellCentre(page: Page, [x, y]: number[], [columns, rows]: number[]) {
  const box = (await page.locator(".grid canvas").boundingBox())!;
  return [box.x + (x + 0.5) / columns * box.width, box.y + (y + 0.5) / rows * box.height] as const;
}

/** The share of a cell's pixels on the canvas that are bright. */
function inkIn(page: Page, cell: number[], size: number[]) {
  return page.evaluate(([[x, y], [columns, rows]]) => {
    const canvas = document.querySelector<HTMLCanvasElement>(".grid canvas")!;
    const width = canvas.width / columns, height = canvas.height / rows;
    const { data } = canvas.getContext("2d")!.getImageData(x * width, y * height, width, height);
    return data.filter((value, at) => at % 4 === 0 && value > 100).length / (width * height);
  }, [cell, size]);
}

testWith(browser, "the live page", async ({ step }) => {
  await using chromium = await launchBrowser();
  await using served = await serveScript(ROOM);
  const { page, problems } = await openPage(chromium, served.url, {
    hasTouch: true,
    deviceScaleFactor: 1.5,
  });
  await heroAt(page, 3, 2);

  await step("a key moves the hero on the canvas, and the lamp's pin follows", async () => {
    await reading(page, "lamp", "commanded", "30.0%");
    const floor = await inkIn(page, [4, 2], [7, 5]);
    await page.keyboard.press("ArrowRight");
    await heroAt(page, 4, 2);
    expect(await inkIn(page, [4, 2], [7, 5])).toBeGreaterThan(floor * 3);
    await reading(page, "lamp", "commanded", "40.0%");
    await reading(page, "lamp", "measured", "40.0% · 490.2 Hz");
    expect(await page.textContent("#device")).toContain("Emulated");
  });

  await step("the canvas has one pixel for each of the screen's", async () => {
    const [pixels, cssPixels] = await page.$eval(
      ".grid canvas",
      (canvas: HTMLCanvasElement) => [canvas.width, canvas.getBoundingClientRect().width],
    );
    expect(pixels).toBeCloseTo(cssPixels * 1.5, 1);
  });

  await step("a swipe moves along its longer axis, and a tap is no move", async () => {
    const touch = await page.context().newCDPSession(page);
    const [x, y] = await cellCentre(page, [3, 2], [7, 5]);
    await page.touchscreen.tap(x, y);
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    await touch.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: [{ x: x - 40, y: y - 70 }],
    });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await heroAt(page, 4, 1);
    expect(await page.textContent("#place")).toBe("turn 2");
  });

  await step("a button and a gamepad move it too, with a sound only when asked for", async () => {
    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype;
      OscillatorNode.prototype.start = function () {
        document.body.dataset.tones = `${+(document.body.dataset.tones ?? 0) + 1}`;
        start.call(this);
      };
    });
    await press(page, "Move west");
    await heroAt(page, 3, 1);
    await press(page, "Sound");
    await page.evaluate(() => {
      let polls = 0;
      const buttons = () =>
        Array.from({ length: 16 }, (_, at) => ({ pressed: at === 14 && polls++ === 0 }));
      navigator.getGamepads = () => [{ buttons: buttons(), axes: [0, 0] } as unknown as Gamepad];
      dispatchEvent(new Event("gamepadconnected"));
    });
    await heroAt(page, 2, 1);
    await page.waitForSelector('body[data-tones="1"]');
  });

  await step("a creature named like a tag stays text, when inspected too", async () => {
    await page.mouse.click(...await cellCentre(page, [1, 3], [7, 5]));
    await page.locator(".inspector h4", { hasText: NASTY }).waitFor();
    expect(await page.textContent(".inspector")).toContain("hp 10");
    for (const place of [".messages", ".cards", ".measurements"]) {
      expect(await page.textContent(place)).toContain(NASTY);
    }
    expect(await (await fetch(served.url)).text()).not.toContain("<img src=x");
    expect(await page.locator("main img").count()).toBe(0);
  });

  await step("scrubbing shows an earlier turn's grid and channels together", async () => {
    const timeline = page.getByLabel("Timeline");
    await timeline.fill(`${+(await timeline.getAttribute("max"))! - 3}`);
    await heroAt(page, 4, 2);
    await reading(page, "lamp", "commanded", "40.0%");
    expect(await page.textContent("#place")).toBe("turn 1");
    await page.mouse.click(...await cellCentre(page, [4, 2], [7, 5]));
    // It starts at 500, and each turn costs 1.
    await page.locator(".inspector", { hasText: /\(4, 2\) floor.*499/ }).waitFor();
    await press(page, "Now");
    await heroAt(page, 2, 1);
    await page.locator(".inspector", { hasText: "Nothing is here" }).waitFor();
    await reading(page, "lamp", "measured", "20.0%");
  });

  await step("two cursors on the strip measure a period", async () => {
    for (const _ of [1, 2, 3]) await press(page, "Zoom in");
    await press(page, "Hold");
    const strip = page.locator(".lanes svg"), { width } = (await strip.boundingBox())!;
    const path = await strip.locator(".trace").first().getAttribute("d");
    const rises = [...path!.matchAll(/H([\d.]+)V0/g)].map(([, at]) => +at * width / 1000);
    for (const x of rises.slice(0, 2)) await strip.click({ position: { x: x + 2, y: 10 } });
    expect(await page.textContent("#cursors")).toBe("Δt 2.04 ms · 490.2 Hz");
  });

  await step("a channel can be set by hand, and all off makes every pin safe", async () => {
    await page.getByLabel("Set lamp").fill("0.8");
    await reading(page, "lamp", "measured", "80.0%");
    await page.mouse.wheel(0, 2000);
    await press(page, "All off");
    await reading(page, "lamp", "measured", "low");
    await reading(page, "motor", "measured", "low low low");
  });

  await step("it has no serious accessibility finding, light or dark", async () => {
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await seriousFindings(page)).toEqual([]);
    }
  });

  await step("at phone width nothing overflows, and all off stays in view", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.evaluate(() => scrollTo(0, 9999));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const { x, y, width } = (await page.locator(".all-off").boundingBox())!;
    expect(y >= 0 && y < 50 && x + width <= 360).toBe(true);
  });

  await step("it has logged no error", () => expect(problems).toEqual([]));

  await step("a lost connection is shown, and the page catches up with the next run", async () => {
    await served.stop();
    await page.getByText("Connection lost").waitFor();
    await using _next = await serveScript(
      `const game = bench.game({ map: "@" + ".".repeat(70), player: { sight: { radius: 80 } } });
       for (;;) {
         game.move(game.turn % 100 < 50 ? "east" : "west");
         await bench.sleep("100ms");
       }`,
      ["--port", new URL(served.url).port],
    );
    await page.getByText("Connection lost").waitFor({ state: "hidden" });
    await page.locator("#place", { hasText: /turn [1-9]/ }).waitFor();

    await press(page, "Pause");
    await page.locator("#phase", { hasText: "paused" }).waitFor();
    const turn = +(await page.textContent("#place"))!.slice(5);
    await press(page, "Step");
    await heroAt(page, 50 - Math.abs(50 - (turn + 1) % 100), 0);
    await page.waitForTimeout(400);
    expect(await page.textContent("#place")).toBe(`turn ${turn + 1}`);
    await press(page, "Resume");
    await page.waitForFunction(
      (turn) => +document.querySelector("#place")!.textContent!.slice(5) > turn + 2,
      turn,
    );
  });
});

testWith(
  [browser, samples],
  "a script walks to food on a real level, in view of a page",
  async () => {
    await using chromium = await launchBrowser();
    await using served = await serveScript(
      `const map = await gridbench.loadMap(${
        JSON.stringify(join(SAMPLES, "xp/rustrogueliketutorial-wfc-populated.xp"))
      });
     const game = bench.game({ map, legend: { g: "floor", o: "floor", "!": "rock", "^": "floor" } });
     const lamp = (await bench.board()).pwm(9, { name: "lamp" });
     gridbench.bind.level(game, lamp, () => game.player.fullness / 1000);
     while (game.turn === 0) await bench.sleep("20ms");
     game.travelTo({ x: 7, y: 14 });
     game.pickUp();
     game.eat("apple");
     ${FOR_EVER}`,
      ["--font", join(SAMPLES, "fonts/terminus-11x11.png")],
    );
    const viewport = { width: 1600, height: 900 };
    const { page, problems } = await openPage(chromium, served.url, { viewport });
    await press(page, "Whole level");
    await heroAt(page, 5, 2);
    await reading(page, "lamp", "commanded", "50.0%");
    await page.keyboard.press(".");
    await heroAt(page, 7, 14);
    await page.locator(".messages", { hasText: /eat/ }).waitFor();
    // It starts at 500, each turn costs 1 and an apple gives 50.
    const fullness = 550 - +(await page.textContent("#place"))!.slice(5);
    await reading(page, "lamp", "commanded", `${(fullness / 10).toFixed(1)}%`);
    await reading(page, "lamp", "measured", `${(Math.round(fullness * 0.255) / 2.55).toFixed(1)}%`);
    // The sheet's cells are square, and scaled by a whole number.
    const rows = (await page.textContent("#grid-text"))!.split("\n");
    const [width, height] = await page.$eval(
      ".grid canvas",
      (canvas: HTMLCanvasElement) => [canvas.width, canvas.height],
    );
    expect([width / rows[0].length, height / rows.length]).toEqual([11, 11]);
    expect(await inkIn(page, [7, 14], [rows[0].length, rows.length])).toBeGreaterThan(0.1);
    expect(problems).toEqual([]);
  },
);
