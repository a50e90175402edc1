// A user's project: a folder that holds nothing but a rule module.
import { join } from "@std/path";
import type { Page } from "playwright-core";
import { scratchFolder } from "./cli.ts";
import { ROOT } from "./tools.ts";

export const WIZARD = Deno.readTextFileSync(join(ROOT, "tests/fixtures/rules/wizard.ts"));

export function wizardProject(more: Record<string, string> = {}): string {
  return scratchFolder({ "rules.ts": WIZARD, ...more });
}

/** Waits until a built site's screen shows this. */
export function siteShows(page: Page, text: string | RegExp): Promise<void> {
  return page.locator("#screen-text", { hasText: text }).waitFor({ state: "attached" });
}

/** Presses the page's download button, and keeps the file. */
export async function downloadRecording(page: Page, path: string): Promise<void> {
  const download = page.waitForEvent("download");
  await page.getByText("Download recording").click();
  await (await download).saveAs(path);
}
