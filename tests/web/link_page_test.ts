import { expect } from "gridbench";
import { PEER, standIn } from "../hw/ble/stand_in.ts";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { cli } from "../support/cli.ts";
import { serve } from "../support/dashboard.ts";
import { testWith } from "../support/tools.ts";

testWith(browser, "a link, live", async ({ step }) => {
  await using chromium = await launchBrowser();

  await step("serial plots the rate, and all off stops the benchmark", async () => {
    await using served = await serve(["serial", "uno", "--duration", "59min", "--dashboard"]);
    const { page, problems } = await openPage(chromium, served.url);
    // An Uno makes 57,600 baud as 16 MHz / 8 / 34 = 58,824, and a byte takes ten bits.
    await page.locator(".plot", { hasText: /Throughput 5\.[89]\d* kB\/s/ }).waitFor();
    expect(await page.textContent(".link header")).toContain("57600 baud, emulated clock");
    expect(await page.textContent("#device")).toBe("Emulated uno");
    expect(await page.locator(".panel").count()).toBe(2);
    expect((await page.locator(".link").boundingBox())!.width).toBeGreaterThan(1400);
    expect(await page.getByRole("button", { name: "Pause" }).count()).toBe(0);
    expect(problems).toEqual([]);
    await page.getByRole("button", { name: "All off" }).click();
    expect((await served.child.status).code).toBe(130);
  });

  await step("round trips get a plot and a histogram, on a phone too", async () => {
    await using served = await serve(
      ["serial", "uno", "--mode", "latency", "--duration", "59min", "--dashboard"],
    );
    const { page, problems } = await openPage(chromium, served.url);
    await page.locator(".plot", { hasText: /Round trip [\d.]+ [mµ]s/ }).waitFor();
    const [caption, ...counts] = await page.$$eval(
      ".spread b, .spread .number",
      (all) => all.map((one) => parseInt(one.textContent!.replaceAll(",", ""))),
    );
    expect(caption).toBeGreaterThan(0);
    expect(counts.reduce((sum, count) => sum + count)).toBe(caption);
    await page.setViewportSize({ width: 360, height: 700 });
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await seriousFindings(page)).toEqual([]);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(problems).toEqual([]);
  });

  await step("ble plots its writes", async () => {
    await using dongle = standIn();
    await using served = await serve(
      ["ble", dongle.path, "--peer", PEER, "--handle", "0011", "--bytes", "1G", "--dashboard"],
    );
    const { page, problems } = await openPage(chromium, served.url);
    await page.locator(".plot", { hasText: /Throughput [1-9][\d.]* [kM]?B\/s/ }).waitFor();
    expect(await page.textContent("#device")).toBe(`Real port ${dongle.path}`);
    expect(problems).toEqual([]);
  });
});

Deno.test("a dashboard changes no figure of an emulated link", async () => {
  const args = ["serial", "uno", "--mode", "latency", "--duration", "0.5s", "--json"];
  const [alone, watched] = await Promise.all([
    cli(args),
    cli([...args, "--dashboard", "--port", "0"]),
  ]);
  expect(watched.stderr).toContain("Dashboard: http://127.0.0.1:");
  expect(JSON.parse(watched.stdout)).toEqual(JSON.parse(alone.stdout));
});

Deno.test("a port without a dashboard is refused, since it is no serial port", async () => {
  const { code, stderr } = await cli(["serial", "uno", "--port", "3"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("Add --dashboard.")]);
});
