import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Command } from "@commander-js/extra-typings";
import { join } from "@std/path";
import { fileProblem, UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { PlaySession } from "../../core/play/play_session.ts";
import { createGame } from "../../core/rules/create_game.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { chooseRules, namedRules, rulesOption } from "../project_rules.ts";
import { gameScript } from "../site/game_script.ts";
import { GENERATOR_TAG, pageWith } from "../site/page.ts";

/** Refuses to replace a page that the user wrote. */
function checkPlace(file: string): void {
  if (!existsSync(file) || !Deno.statSync(file).isFile) return;
  if (Deno.readTextFileSync(file).includes(GENERATOR_TAG)) return;
  throw new UsageError(
    `Cannot write ${file}: it exists, and build did not write it\nChoose another folder with --out.`,
  );
}

export const command = new Command("build")
  .description("write a game as a static site that plays and saves in a browser")
  .addOption(rulesOption)
  .option("--out <folder>", "where index.html goes", "site")
  .option("--title <text>", "the page's title (default: the rules' name)")
  .addOption(jsonOption)
  .addHelpText("after", examples("build --rules rules.ts --out site", "build --rules game.json"))
  .action(async ({ rules: flag, out, title, json }) => {
    const chosen = await chooseRules(flag);
    if (!chosen) return;
    const { rules } = chosen, file = join(out, "index.html");
    checkPlace(file);
    if ((await namedRules(flag)).length === 0) {
      console.error(`warning: this builds the built-in ${rules.name}; name your game with --rules`);
    }
    // Rules that cannot start a game should fail here, and not on a player's blank page.
    new PlaySession(createGame({ rules }), { width: 80, height: 24 }).render();
    const script = await gameScript(chosen), denoCall = /\bDeno\.\w+/.exec(script);
    // A package may well test for Deno before it uses it, so this is no reason to refuse.
    if (denoCall) console.error(`warning: the game uses ${denoCall[0]}, which no browser has`);
    const page = new TextEncoder().encode(pageWith(title ?? rules.name, script));
    await Deno.mkdir(out, { recursive: true }).catch((error) => {
      throw new UsageError(`Cannot make the folder ${out}: ${fileProblem(error)}`);
    });
    writeAtomically(file, page);
    const bytes = page.length, gzippedBytes = gzipSync(page).length;
    if (json) return printJson({ file, rules: rules.name, bytes, gzippedBytes });
    const size = `${Math.round(bytes / 1000)} kB, ${Math.round(gzippedBytes / 1000)} kB gzipped`;
    console.log(plain(`Wrote ${file}: ${rules.name}, ${size}.`));
    console.log("Open it in a browser, or upload the folder to any static host.");
  });
