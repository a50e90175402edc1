// The capture viewer on five million edges, in headless Chromium: how fast it zooms, and its memory.
import { setTimeout as delay } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { launchBrowser, openPage } from "../tests/support/browser.ts";
import { serve } from "../tests/support/dashboard.ts";
import { savedSession } from "./support/captures.ts";
import { type Figure, median } from "./support/figures.ts";

const FRAME_MS = 1000 / 60;
const EDGES = 5e6, FEW_EDGES = 5e4;
const PERIOD_SAMPLES = 20;
/** Notches of the wheel. These take the view from all the edges to one. */
const NOTCHES = 42;
/** No whole number of frames, so that the notches fall at every point of one. */
const NOTCH_MS = 140;

/** A fade that goes up and down, with a glitch in every ten thousandth period. */
function fade(edges: number): string[] {
  const periods = edges / 2, samples = new Uint8Array(periods * PERIOD_SAMPLES);
  for (let period = 0; period < periods; period++) {
    const start = period * PERIOD_SAMPLES;
    samples.fill(1, start, start + Math.round(9 + 6 * Math.sin(period / periods * 20)));
    if (period % 10_000 === 5000) samples[start + PERIOD_SAMPLES - 3] = 1;
  }
  return ["pwm", savedSession(`fade-${edges}.sr`, 1e6, [samples]), "--glitch", "2us"];
}

/** Bytes of 0x55, which have ten edges each, at five samples a bit. */
function serialLine(edges: number): string[] {
  const samples = new Uint8Array(5 * edges + 200).fill(1);
  for (let bit = 0; bit < edges; bit += 2) samples.fill(0, 100 + 5 * bit, 105 + 5 * bit);
  return ["decode", savedSession("uart.sr", 576_000, [samples]), "--protocol", "uart"];
}

/** From each notch's event to the first frame after the server's picture was painted. */
async function zoomTimes(page: Page): Promise<number[]> {
  const box = (await page.locator(".edges canvas").boundingBox())!;
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 20);
  const times = await page.evaluateHandle(() => {
    const lanes = document.querySelector<HTMLElement>(".lanes")!;
    const times: number[] = [], waiting: number[] = [];
    addEventListener("wheel", ({ timeStamp }) => {
      // At either end of the range a notch changes nothing, and the picture stays current.
      if (lanes.dataset.shown === undefined) waiting.push(timeStamp);
    });
    new MutationObserver(() => {
      if (lanes.dataset.shown === undefined) return;
      const served = waiting.splice(0);
      requestAnimationFrame(() => times.push(...served.map((time) => performance.now() - time)));
    }).observe(lanes, { attributeFilter: ["data-shown"] });
    return times;
  });
  for (let notch = 0; notch < 2 * NOTCHES; notch++) {
    await page.mouse.wheel(0, notch < NOTCHES ? -100 : 100);
    await delay(NOTCH_MS);
  }
  await page.waitForSelector("[data-shown]");
  const found = await times.jsonValue();
  if (found.length < NOTCHES) throw new Error(`only ${found.length} zooms were drawn`);
  return found.sort((a, b) => a - b);
}

/** The processor time so far of all Chromium's processes and of the command, in milliseconds. */
async function processorTime(browser: Browser, pid: number): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  // Fields 14 and 15 of proc_pid_stat(5), in hundredths of a second.
  const [user, system] = Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ")[1].split(" ")
    .slice(11, 13).map(Number);
  return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 10 * (user + system));
}

async function view(browser: Browser, args: string[]) {
  await using served = await serve([...args, "--dashboard"]);
  const { page } = await openPage(browser, served.url);
  await page.waitForSelector("[data-shown]");
  const before = await processorTime(browser, served.child.pid);
  const times = await zoomTimes(page);
  const work = (await processorTime(browser, served.child.pid) - before) / times.length;
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  await page.close();
  const status = Deno.readTextFileSync(`/proc/${served.child.pid}/status`);
  const peak = Number(/VmHWM:\s*(\d+) kB/.exec(status)![1]) * 1024;
  return { times, work, tab: usedSize + backingStorageSize, peak };
}

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

export default async function* viewer(): AsyncIterable<Figure> {
  await using browser = await launchBrowser();
  const few = await view(browser, fade(FEW_EDGES));
  for (const args of [fade(EDGES), serialLine(EDGES)]) {
    const { times, work, tab, peak } = await view(browser, args), [command] = args;
    const slow = times[Math.floor(0.95 * (times.length - 1))];
    yield {
      name: `${command}: a zoom on 5 million edges, 95th percentile`,
      value: slow / FRAME_MS,
      unit: "frames",
      atMost: 2,
      detail: `median ${median(times).toFixed(1)} ms and slowest ${times.at(-1)!.toFixed(1)} ms ` +
        `of ${times.length}; median ${median(few.times).toFixed(1)} ms on 50,000 edges`,
    };
    yield {
      name: `${command}: its processor time, Chromium and command together`,
      value: work / FRAME_MS,
      unit: "frames",
      detail: `${work.toFixed(1)} ms, and ${few.work.toFixed(1)} ms on 50,000 edges`,
    };
    yield {
      name: `${command}: the tab's heap, against 50,000 edges`,
      value: tab / few.tab,
      atMost: 1.5,
      detail: `${megabytes(tab)} against ${megabytes(few.tab)}`,
    };
    yield {
      name: `${command}: the command's peak memory`,
      value: peak / 1e6,
      unit: "MB",
      atMost: 500,
      detail: `${megabytes(few.peak)} on 50,000 edges`,
    };
  }
}
