// What keeping a report costs a quick run, with the folder full so that retention works too.
import { join } from "@std/path";
import { REPORTS_FOLDER } from "../runner/reports/folders.ts";
import { makeReport } from "../runner/reports/report.ts";
import { keepReport, KEPT_REPORTS } from "../runner/reports/store.ts";
import { type Figure, timeInTurns } from "./support/figures.ts";
import { CLI, runProgram } from "./support/processes.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const SCRIPT = `
  import { scenario } from "gridbench";
  scenario("a wait", (bench) => bench.game({ map: "#@.#" }).wait(10));`;

export default async function* (): AsyncGenerator<Figure> {
  await using folder = await temporaryFolder();
  await Deno.writeTextFile(join(folder.path, "wait.ts"), SCRIPT);
  for (let count = 0; count < KEPT_REPORTS; count++) {
    keepReport(makeReport({ command: "run", scenarios: [] }), join(folder.path, REPORTS_FOLDER));
  }
  const runWith = (flag: string) => () =>
    runProgram(Deno.execPath(), [...CLI, "run", "wait.ts", flag], folder.path);
  const [kept, none] = await timeInTurns([runWith("--report"), runWith("--no-report")], 15);
  yield {
    name: "a game-only run that keeps a report, against none",
    value: kept / none,
    detail: `${(kept * 1000).toFixed(0)} ms against ${(none * 1000).toFixed(0)} ms`,
  };
}
