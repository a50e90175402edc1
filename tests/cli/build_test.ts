import { existsSync } from "node:fs";
import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { browser, launchBrowser } from "../support/browser.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { siteShows } from "../support/own_game.ts";
import { testWith } from "../support/tools.ts";

const NASTY = "</script></title><!--<script><img src=x>";

Deno.test("build replaces no page of the user's, and refuses rules that need files", async () => {
  const cwd = scratchFolder({
    "mine/index.html": "mine",
    "rules.ts": `import { extendRules, loadMap } from "gridbench";
      export default extendRules("cave", { name: loadMap.name });`,
  });
  const kept = await cli(["build", "--out", "mine"], { cwd });
  expect([kept.code, Deno.readTextFileSync(join(cwd, "mine/index.html"))]).toEqual([2, "mine"]);
  const { code, stderr } = await cli(["build", "--rules", "rules.ts"], { cwd });
  expect([code, existsSync(join(cwd, "site"))]).toEqual([2, false]);
  expect(stderr).toMatch(/Cannot build rules.ts for a browser: .*loadMap/);
});

Deno.test("build says so when it was given no game, and ships the built-in one", async () => {
  const cwd = scratchFolder();
  expect((await cli(["build"], { cwd })).stderr).toContain("name your game with --rules");
  expect((await cli(["build", "--rules", "cave"], { cwd })).stderr).not.toContain("--rules");
});

testWith(browser, "a game.json's site on a phone", async ({ step }) => {
  const levels = [{ map: ["#######", "#@%...#", "#.....#", "#######"] }];
  const cwd = scratchFolder({ "game.json": JSON.stringify({ name: NASTY, levels }) });
  const { stdout } = await cli(["build", "--rules", "game.json", "--json"], { cwd });
  await using chromium = await launchBrowser();
  const page = await chromium.newPage({
    viewport: { width: 360, height: 700 },
    hasTouch: true,
    isMobile: true,
  });
  page.setDefaultTimeout(60_000);
  await page.goto(toFileUrl(join(cwd, JSON.parse(stdout).file)).href);
  const tap = (name) => page.getByRole("button", { name, exact: true }).tap();

  await step("its name stays text, and nothing overflows", async () => {
    await siteShows(page, "#@%...#");
    expect([await page.title(), await page.locator("img").count()]).toEqual([NASTY, 0]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  await step("a swipe moves, buttons press keys, and a tap chooses a row", async () => {
    const touch = await page.context().newCDPSession(page);
    for (
      const [type, ...touchPoints] of [
        ["touchStart", { x: 100, y: 200 }],
        ["touchMove", { x: 170, y: 210 }],
        ["touchEnd"],
      ]
    ) await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
    await siteShows(page, "You see an apple here.");
    await tap("Pick up");
    await tap("Eat");
    await siteShows(page, "Eat what?");
    const rows = (await page.textContent("#screen-text"))!.split("\n");
    const row = rows.findIndex((text) => text.includes("a % an apple"));
    const { x, y, width, height } = (await page.locator("canvas").boundingBox())!;
    await page.touchscreen.tap(x + width / 2, y + (row + 0.5) / rows.length * height);
    await siteShows(page, "You eat the apple.");
  });

  await step("a new game is begun only when the player confirms it", async () => {
    page.once("dialog", (dialog) => dialog.dismiss());
    await tap("New game");
    await siteShows(page, "You eat the apple.");
    page.once("dialog", (dialog) => dialog.accept());
    await tap("New game");
    await siteShows(page, "#@%...#");
  });

  await step("a save that does not open is set aside, and the player is told", async () => {
    await page.reload();
    await page.evaluate((key) => localStorage.setItem(key, "{ damaged"), `gridbench:${NASTY}`);
    await page.reload();
    await page.getByText("Your saved game does not open").waitFor();
    const aside = `gridbench:${NASTY}:unreadable`;
    expect(await page.evaluate((key) => localStorage.getItem(key), aside)).toBe("{ damaged");
  });

  await step("rules that need Deno get a warning, and their page says why it stops", async () => {
    const rules =
      'import { cave } from "gridbench"; export default { ...cave, name: Deno.build.os };';
    Deno.writeTextFileSync(join(cwd, "rules.ts"), rules);
    expect((await cli(["build", "--rules", "rules.ts"], { cwd })).stderr).toContain(
      "uses Deno.build",
    );
    await page.reload();
    await page.getByText(/The game cannot start.*Deno is not defined/).waitFor();
  });
});
