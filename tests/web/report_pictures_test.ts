import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { startDashboard } from "../../web/start.ts";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { ROOT, testWith } from "../support/tools.ts";

const MARKUP = "<img/src=x>";

/** Ten periods of 1,000 µs and ten of 1,002 µs, each high for 250 µs. */
function vcd() {
  let text = `$timescale 1us $end $var wire 1 ! ${MARKUP} $end $enddefinitions $end #0 0!\n`;
  for (let period = 0, time = 500; period <= 20; time += period++ < 10 ? 1000 : 1002) {
    text += `#${time} 1!\n#${time + 250} 0!\n`;
  }
  return text;
}

const RELEASED = Deno.readTextFileSync(join(ROOT, "tests/fixtures/formats/report_v1.json"));

const FILES = {
  "old.json": RELEASED,
  "line.vcd": vcd(),
  "dice.ts": `import { scenario } from "gridbench";
    scenario("dice", (bench) => {
      bench.measure("roll", bench.seed % 4 + bench.param("bonus", 0), { max: 10 });
    });`,
  "fails.ts": `import { scenario } from "gridbench";
    scenario("fails", async (bench) => {
      const uno = await bench.firmware(${JSON.stringify(join(ROOT, "hw/firmware/gridbench.hex"))});
      await uno.pin(2).drive([[false, "50ms"], [true, "25ms"], [false, "1ms"]]);
      await uno.serial.send("${MARKUP}\\n");
      await bench.sleep("24ms");
      bench.measure("speed", 1, { min: 2 });
    });`,
};

testWith(browser, "reports with pictures", async ({ step }) => {
  const cwd = scratchFolder(FILES);
  await using chromium = await launchBrowser();
  const page = await chromium.newPage({ offline: true, viewport: { width: 390, height: 800 } });
  const problems: string[] = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (one) => one.isNavigationRequest() || problems.push(one.url()));
  const texts = (selector) => page.locator(selector).allTextContents();

  /** Runs a command, and opens its file on a phone without a network. */
  async function open(command: string, code: number, colorScheme = "light") {
    const file = `${command.split(" ")[0]}.html`;
    const ran = await cli([...command.split(" "), "--html", file], { cwd });
    expect(ran.code, ran.stderr).toBe(code);
    await page.emulateMedia({ colorScheme });
    await page.goto(toFileUrl(join(cwd, file)).href);
    expect(await page.locator("script, img").count()).toBe(0);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
    expect([...problems, ...await seriousFindings(page)]).toEqual([]);
  }

  await step("a capture has its units, its waveform, and verdicts only on limits", async () => {
    await open("pwm line.vcd --max-jitter 5us --report", 0);
    expect(await texts("h2")).toEqual([MARKUP]);
    expect(await page.textContent("main")).not.toMatch(/null|seed|clock/);
    expect(await texts("tr:has(.badge) td")).toEqual(["pass", "jitter", "2 µs", "≤ 5 µs"]);
    expect(await page.textContent("tr:has-text('duty') .number")).toBe("24.975%");
    expect(await texts(".histogram span:not(.dim)")).toEqual(["1 ms", "10", "1.002 ms", "10"]);
    // Four periods fill 1,000 columns, so the first pulse ends at 250 / 4.004.
    expect(await page.getAttribute("path.level", "d")).toMatch(/^M0 7H62V27H249V7/);
  });

  await step(
    "the dashboard shows the same page, and a released report without pictures",
    async () => {
      const dashboard = await startDashboard({ port: 0, project: cwd });
      using _ = { [Symbol.dispose]: dashboard.close };
      const served = await openPage(chromium, `${dashboard.url}runs`, { colorScheme: "dark" });
      expect(await served.page.textContent("main")).not.toContain("null");
      await served.page.click(".run-list a");
      await served.page.waitForSelector(".chart");
      expect(await served.page.innerHTML("main")).toBe(await page.innerHTML("main"));
      const fill = "getComputedStyle(document.querySelector('path.level')).fill";
      expect(await served.page.evaluate(fill)).toBe("none");

      const { id } = JSON.parse(RELEASED);
      Deno.writeTextFileSync(join(cwd, `.gridbench/reports/${id}.json`), RELEASED);
      expect((await served.page.goto(`${dashboard.url}runs/${id}`)).status()).toBe(200);
      expect(await served.page.locator(".chart").count()).toBe(0);
      expect([...served.problems, ...await seriousFindings(served.page)]).toEqual([]);
    },
  );

  await step("a link has its rate, its latencies, and a curve over baud rates", async () => {
    await open("serial uno --mode latency --baud 9600,19200,38400 --count 5", 0, "dark");
    expect(await texts("figcaption b")).toEqual([
      ...["throughput", "latency p50", "latency p99"],
      ...Array(3).fill(["Rate over time", "Latency"]).flat(),
    ]);
    expect(await texts(".histogram .dim")).toEqual(Array(3).fill("5 round trips"));
    const [slow, middle, fast] = (await page.getAttribute("polyline", "points")).split(" ")
      .map((point) => point.split(",").map(Number));
    expect([slow[0], middle[0], fast[0]]).toEqual([0, 50, 100]);
    expect((100 - middle[1]) / (100 - slow[1])).toBeCloseTo(2, 0);
  });

  await step("a sweep has its variants side by side", async () => {
    await open("sweep dice.ts --seeds 1..8 --set bonus=0,9 --jobs 1", 1);
    expect(await texts(".legend li"))
      .toEqual(["bonus=0: 100%", "bonus=9: 50%", "bonus=0: 1.5", "bonus=9: 10.5"]);
    expect((await texts(".histogram span:not(.dim)")).slice(0, 8).join(" "))
      .toBe("9 2 10 2 11 2 12 2");
    expect(await page.textContent(".detail")).toContain("Failed seeds: 2, 3, 6, 7\n");
  });

  await step("a failed firmware has its pins and serial text on one timeline", async () => {
    await open("run fails.ts", 1, "dark");
    const whole = page.locator(".chart").first();
    expect(await whole.locator("g:has-text('pin 2') path.level").getAttribute("d"))
      .toMatch(/^M0 27H(499|500)V7H(749|750)V27H1000$/);
    expect(await whole.locator("text", { hasText: MARKUP }).getAttribute("x")).toBe("76%");
  });

  await step("a released report can be compared", async () => {
    await open("compare old.json old.json", 0);
    expect(await page.textContent(".conditions")).toBe("No regression");
  });
});
