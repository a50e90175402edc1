// A user's own game, from an empty folder to three recordings that verify.
import { join, toFileUrl } from "@std/path";
import { expect, openRecording } from "gridbench";
import { browser, launchBrowser, openPage, seriousFindings } from "./support/browser.ts";
import { cli } from "./support/cli.ts";
import { serve } from "./support/dashboard.ts";
import { downloadRecording, siteShows, wizardProject } from "./support/own_game.ts";
import { startInTerminal } from "./support/terminal.ts";
import { testWith, unix } from "./support/tools.ts";

/** A key by the browser's name, as a terminal sends it, and what the screen then shows. */
const KEYS = [
  ["ArrowRight", "\x1b[C", "#.@"],
  ["z", "z", "Zap what?"],
  ["a", "a", "Zap where? You see a rat."],
  ["Enter", "\r", "The rat burns."],
  ["K", "K", "Kick in which direction?"],
  ["j", "j", "You kick south"],
  ["p", "p", "Pray for what?"],
  ["b", "b", "You pray for life."],
];

const ACTIONS = [
  { type: "move", direction: "east" },
  { type: "zap", item: "fire wand", target: { x: 3, y: 2 } },
  { type: "kick", direction: "south" },
  { type: "pray", choice: "life" },
];

const FAILING_SCRIPT = `import { expect, scenario } from "gridbench";
  import rules from "./rules.ts";
  scenario("prayer", (bench) => {
    bench.game({ rules }).act({ type: "pray", choice: "rain" });
    expect(1).toBe(2);
  });`;

testWith([unix, browser], "a rule module plays alike everywhere", async ({ step }) => {
  const cwd = wizardProject(), flags = ["--rules", "rules.ts", "--seed", "7"];
  const names = ["terminal", "dashboard", "site"].map((name) => `${name}.recording.json`);
  await using chromium = await launchBrowser();

  await step("in a terminal", async () => {
    await using terminal = startInTerminal(["play", ...flags, "--record", names[0]], { cwd });
    await terminal.waitFor("Rid the tower of rats.");
    for (const [, sent, shown] of KEYS) {
      terminal.type(sent);
      await terminal.waitFor(shown);
    }
    terminal.type("q");
    expect(await terminal.exited()).toBe(0);
    expect(terminal.output).toContain("wizard-7.save.json --rules rules.ts");
  });

  await step("on the dashboard, where a failed run's page replays it too", async () => {
    Deno.writeTextFileSync(join(cwd, "fails.ts"), FAILING_SCRIPT);
    expect((await cli(["run", "fails.ts"], { cwd })).code).toBe(1);
    await using served = await serve(["dashboard", ...flags], { cwd });
    const { page, problems } = await openPage(chromium, served.url);
    await page.locator("button:enabled", { hasText: "Zap a wand" }).waitFor();
    for (const [key, , shown] of KEYS) {
      await page.keyboard.press(key);
      await page.locator(".game", { hasText: shown }).waitFor();
    }
    await downloadRecording(page, join(cwd, names[1]));

    await page.goto(`${served.url}runs`);
    await page.locator('main a[href^="/runs/2"]').first().click();
    await page.waitForSelector("[data-connection=connected]");
    await page.waitForLoadState("networkidle");
    await page.getByRole("button", { name: "Replay" }).click();
    await page.getByText("You pray for rain. It matches the recording").waitFor();
    expect(problems).toEqual([]);
  });

  await step("on the built site, which keeps the game over a reload", async () => {
    expect((await cli(["build", "--rules", "rules.ts", "--out", "site"], { cwd })).code).toBe(0);
    const page = await chromium.newPage(), problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || problems.push(request.url()),
    );
    await page.goto(`${toFileUrl(join(cwd, "site/index.html"))}?seed=7`);
    await siteShows(page, "Rid the tower of rats.");
    for (const [index, [key, , shown]] of KEYS.entries()) {
      if (index === 4) {
        await page.reload();
        await siteShows(page, "Welcome back, on turn 2.");
      }
      await page.keyboard.press(key);
      await siteShows(page, shown);
    }
    await downloadRecording(page, join(cwd, names[2]));
    expect([problems, await seriousFindings(page)]).toEqual([[], []]);
  });

  await step("the three recordings are of one game, and verify", async () => {
    const recordings = await Promise.all(names.map((name) => openRecording(join(cwd, name))));
    expect(recordings.map(({ actions }) => actions)).toEqual([ACTIONS, ACTIONS, ACTIONS]);
    expect(new Set(recordings.map(({ hash }) => hash)).size).toBe(1);
    for (const name of names) {
      const { code, stdout } = await cli(["replay", name, "--rules", "rules.ts"], { cwd });
      expect([code, stdout]).toEqual([0, expect.stringContaining("plays as recorded: 4 turns")]);
    }
  });
});
