import { expect } from "gridbench";
import { startDashboard } from "../../web/start.ts";
import { browser, launchBrowser, openPage, seriousFindings } from "../support/browser.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { testWith } from "../support/tools.ts";

const SCRIPT = `import { botFor, scenario } from "gridbench";
  scenario("<b>walk</b>", (bench) => {
    const steps = bench.param("steps", 1);
    const room = bench.game({ map: "#####\\n#@..#\\n#####" });
    for (let step = 0; step < steps; step++) room.move("east");
    bench.measure("fullness", room.player.fullness - 100 * steps, { min: 0 });
    const cave = bench.game({ rules: "cave" }), bot = botFor(cave);
    while (cave.turn < 300 && !cave.over) cave.act(bot(cave));
    bench.snapshot("room", room);
  });`;

testWith(browser, "the pages of saved runs", async ({ step }) => {
  const cwd = scratchFolder({ "walk.ts": SCRIPT });
  expect((await cli(["run", "walk.ts"], { cwd })).code).toBe(0);
  expect((await cli(["run", "walk.ts", "--set", "steps=2"], { cwd })).code).toBe(1);
  const dashboard = await startDashboard({ port: 0, project: cwd });
  using _ = { [Symbol.dispose]: dashboard.close };
  await using chromium = await launchBrowser();
  const { page, problems } = await openPage(chromium, `${dashboard.url}runs`);

  await step("list the reports, with each measurement's trend", async () => {
    expect(await page.locator(".run-list .badge").allTextContents()).toEqual(["failed", "passed"]);
    expect(await page.textContent(".run-list")).toContain("<b>walk</b>");
    expect(await page.textContent(".trend")).toContain("298 to 399 in 2 runs");
    expect(await seriousFindings(page)).toEqual([]);
  });

  await step("compare two", async () => {
    await page.getByRole("button", { name: "Compare" }).click();
    await page.waitForURL(/compare/);
    const cells = await page.locator("tbody td").allTextContents();
    expect(cells.map((cell) => cell.trim()))
      .toEqual(["regressed", "fullness", "399", "298", "-25.3%", "higher"]);
  });

  await step("mark the cells in which a snapshot differs", async () => {
    await page.locator("main a").last().click();
    await page.waitForSelector("[data-connection=connected]");
    await page.waitForSelector(".difference");
    expect(await page.locator(".difference mark").allTextContents()).toEqual(["@", ".", ".", "@"]);
  });

  await step("replay the failed game, with the same hashes in the browser as in Deno", async () => {
    await page.getByRole("button", { name: "Replay" }).click();
    await page.getByText("It matches the recording up to its end, at turn 300.").waitFor();
    for (const turn of ["299", "0"]) await page.getByLabel("Turn").fill(turn);
    expect(await page.textContent(".replay .meters")).toContain("500/1000");
    expect(await seriousFindings(page)).toEqual([]);
    expect(problems).toEqual([]);
  });
});
