// The dashboard's cost to a script, and how quickly it shows things, in headless Chromium.
import type { Browser } from "playwright-core";
import { launchBrowser, openPage } from "../tests/support/browser.ts";
import { cli, readUntil, scratchFolder } from "../tests/support/cli.ts";
import { FOR_EVER, serve, serveScript, SocketTab } from "../tests/support/dashboard.ts";
import { type Figure, median } from "./support/figures.ts";

const FRAME_MS = 1000 / 60;
const ms = (value: number) => `${value.toFixed(1)} ms`;
const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];

/** Bot games in one synchronous loop. Under a dashboard it starts once a tab has pressed a key. */
const BUSY = (gate: string) => `
  const play = (games) => {
    for (let seed = 1; seed <= games; seed++) {
      const game = bench.game({ seed }), bot = gridbench.botFor(game);
      for (let actions = 0; actions < 1000 && !game.over; actions++) game.act(bot(game));
    }
  };
  ${gate}
  play(20);
  const start = performance.now();
  play(120);
  console.log("took " + (performance.now() - start) + " ms");`;
const AWAIT_KEY = `const lobby = bench.game({ map: "@" });
  while (lobby.turn === 0) await bench.sleep("20ms");`;

async function scriptCost(browser: Browser): Promise<Figure> {
  const took = /took ([\d.]+) ms/;
  const cwd = scratchFolder({
    "alone.ts": `import * as gridbench from "gridbench";
      gridbench.scenario("alone", (bench) => { ${BUSY("")} });`,
  });
  const alone = [], watched = [];
  for (let round = 0; round < 3; round++) {
    alone.push(Number(took.exec((await cli(["run", "alone.ts"], { cwd })).stdout)![1]));
    await using served = await serveScript(BUSY(AWAIT_KEY));
    const { page } = await openPage(browser, served.url);
    await page.waitForTimeout(500);
    await page.keyboard.press(".");
    watched.push(Number((await readUntil(served.child.stdout, took))[1]));
    await page.close();
  }
  return {
    name: "a busy script with a tab attached, against no dashboard",
    value: median(watched) / median(alone),
    atMost: 1.1,
    detail: `${ms(median(watched))} against ${ms(median(alone))}`,
  };
}

const EVERY_CELL = `
  const screen = new gridbench.Screen(200, 100);
  bench.show(screen);
  for (let frame = 0;; frame++) {
    for (let cell = 0; cell < 20_000; cell++) {
      screen.glyphs[cell] = 33 + (cell * 7 + frame) % 94;
      screen.fg[cell] = Math.imul(cell + frame, 0x9e3779b1) >>> 8;
      screen.bg[cell] = screen.fg[cell] >> 2 & 0x3f3f3f;
    }
    await bench.sleep("50ms");
  }`;

async function fullRepaint(browser: Browser): Promise<Figure> {
  await using served = await serveScript(EVERY_CELL);
  const { page } = await openPage(browser, served.url, { viewport: { width: 2560, height: 1440 } });
  const times = await page.evaluate(() =>
    new Promise<number[]>((resolve) => {
      const times: number[] = [];
      new PerformanceObserver((list) => {
        if (times.push(...list.getEntries().map(({ duration }) => duration)) >= 50) {
          resolve(times.slice(10));
        }
      }).observe({ type: "measure" });
    })
  );
  const size = await page.$eval(
    ".grid canvas",
    ({ width, height }: HTMLCanvasElement) => `${width}×${height}`,
  );
  await page.close();
  return {
    name: "painting 200×100 changed cells, against a 60 Hz frame",
    value: median(times) / FRAME_MS,
    atMost: 1,
    detail: `${ms(median(times))} on ${size} pixels, with no GPU`,
  };
}

async function keyDelay(browser: Browser): Promise<Figure> {
  await using served = await serve(["dashboard"]);
  const { page } = await openPage(browser, served.url);
  await page.waitForSelector("[data-channel]");
  await page.waitForTimeout(1500);
  const times = [];
  for (let press = 0; press < 40; press++) {
    const shown = page.evaluate(() =>
      new Promise<number>((resolve) => {
        addEventListener("keydown", ({ timeStamp }) => {
          new MutationObserver((_, observer) => {
            observer.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - timeStamp));
          }).observe(document.querySelector("#place")!, { characterData: true, subtree: true });
        }, { once: true });
      })
    );
    await page.waitForTimeout(100);
    await page.keyboard.press(".");
    times.push(await shown);
  }
  await page.close();
  return {
    name: "from a key to the frame that shows its turn",
    value: median(times) / FRAME_MS,
    unit: "frames",
    atMost: 3,
    detail: `median ${ms(median(times))}, 95th percentile ${ms(percentile(times, 0.95))}`,
  };
}

async function fiftyTabs(): Promise<Figure> {
  await using served = await serveScript(`
    const game = bench.game({ player: { fullness: 1000 } }), bot = gridbench.botFor(game);
    const lamp = (await bench.board()).pwm(9);
    while (!game.over) {
      game.act(bot(game));
      lamp.set(game.player.fullness / 1000);
      game.say(String(performance.timeOrigin + performance.now()));
      await bench.sleep("16ms");
    }
    ${FOR_EVER}`);
  const tabs = Array.from({ length: 50 }, () => new SocketTab(served.url));
  await Promise.all(tabs.map((tab) => tab.until(({ game }) => game && game.turn > 30)));
  for (const tab of tabs) tab.socket.addEventListener("message", () => tab.send({ type: "drawn" }));
  const ages: number[] = [];
  for (let sample = 0; sample < 100; sample++) {
    await new Promise((resolve) => setTimeout(resolve, 37));
    const now = performance.timeOrigin + performance.now();
    ages.push(...tabs.map(({ state }) => now - Number(state.game!.messages.findLast(Number))));
  }
  for (const tab of tabs) tab.socket.close();
  return {
    name: "age of the turn that 50 sockets hold, 99th percentile",
    value: percentile(ages, 0.99) / FRAME_MS,
    unit: "frames",
    atMost: 6,
    detail: `median ${ms(median(ages))}, with a turn about every 20 ms`,
  };
}

export default async function* dashboard(): AsyncIterable<Figure> {
  await using browser = await launchBrowser();
  yield await scriptCost(browser);
  yield await fullRepaint(browser);
  yield await keyDelay(browser);
  yield await fiftyTabs();
}
