// `deno task test:guides`: follows each guide from an empty folder, with the packed package.
import { join } from "@std/path";
import { expect } from "gridbench";
import { simavr, startBoard } from "../hw/flash/simavr_board.ts";
import { arduino } from "../support/arduino.ts";
import { browser, launchBrowser } from "../support/browser.ts";
import { readUntil, scratchFolder, startCli } from "../support/cli.ts";
import { siteShows } from "../support/own_game.ts";
import { type Need, ROOT, testWith, tool } from "../support/tools.ts";
import { isShown, type Step, stepsOf } from "./guide_steps.ts";

const GUIDES = join(ROOT, "docs/guides");
/** The guides' name for the reader's board. Here it is always a pseudo-terminal of our own. */
const PORT = "/dev/ttyACM0";

async function shell(cwd: string, command: string): Promise<{ code: number; output: string }> {
  const { code, stdout } = await new Deno.Command("sh", {
    args: ["-c", `exec 2>&1; ${command}`],
    cwd,
    stdin: "null",
    env: { NO_COLOR: "1", CI: "", npm_config_audit: "false", npm_config_update_notifier: "false" },
  }).output();
  return { code, output: new TextDecoder().decode(stdout) };
}

async function pack(): Promise<{ name: string; bytes: Uint8Array }> {
  const cwd = scratchFolder();
  const { success, stderr } = await new Deno.Command("npm", { args: ["pack", ROOT], cwd }).output();
  expect(success, new TextDecoder().decode(stderr)).toBe(true);
  const [{ name }] = Deno.readDirSync(cwd);
  return { name, bytes: Deno.readFileSync(join(cwd, name)) };
}

let packing: ReturnType<typeof pack> | undefined;

async function take(step: Step, cwd: string, port?: string): Promise<void> {
  if (step.kind === "write") return Deno.writeTextFileSync(join(cwd, step.file), step.text);
  if (step.kind === "edit") {
    const path = join(cwd, step.file), parts = Deno.readTextFileSync(path).split(step.before);
    expect(parts, `${step.file} must hold this once:\n${step.before}`).toHaveLength(2);
    return Deno.writeTextFileSync(path, parts.join(step.after));
  }
  const onOurPort = (text: string) => port ? text.replaceAll(PORT, port) : text;
  expect(port ? step.command.replaceAll(PORT, "") : step.command).not.toContain("/dev/");
  const { code, output } = await shell(cwd, onOurPort(step.command));
  const said = `$ ${step.command}\n${output}`;
  expect(code, said).toBe(step.code);
  if (step.shown === undefined) return;
  expect(isShown(output, onOurPort(step.shown)), `${said}\nThe guide shows:\n${step.shown}`)
    .toBe(true);
}

function stepsIn(page: string): Step[] {
  return stepsOf(Deno.readTextFileSync(join(GUIDES, page)));
}

/** Takes the steps in a new folder that holds only the tarball, and returns that folder. */
async function follow(steps: Step[], port?: string): Promise<string> {
  const { name, bytes } = await (packing ??= pack());
  const cwd = scratchFolder({ [name]: bytes });
  for (const step of steps) await take(step, cwd, port);
  return cwd;
}

async function followWithEmulatedPort(steps: Step[]): Promise<void> {
  await using emulator = startCli(["emulate"]);
  const [port] = await readUntil(emulator.stdout, /\/dev\/\S+(?=\s)/);
  await follow(steps, port);
}

const covered: string[] = [];

function guideTest(page: string, needs: Need[], body: (steps: Step[]) => Promise<unknown>): void {
  covered.push(page);
  testWith([tool("npm"), ...needs], `a reader can follow ${page}`, async () => {
    await body(stepsIn(page));
  });
}

guideTest("game.md", [browser], async (steps) => {
  const folder = await follow(steps);
  await using chromium = await launchBrowser();
  const tab = await chromium.newPage();
  await tab.goto(`file://${folder}/site/index.html`);
  await siteShows(tab, "@");
});

guideTest("link.md", [], followWithEmulatedPort);
guideTest("pwm.md", [], followWithEmulatedPort);
guideTest("firmware.md", [...arduino, tool("make")], follow);

guideTest("led.md", simavr, async (steps) => {
  await using board = await startBoard("Uno");
  await follow(steps, board.path);
  expect(board.edges("D7")).toBe("10".repeat(5));
});

Deno.test("every guide is followed", () => {
  const pages = [...Deno.readDirSync(GUIDES)].map(({ name }) => name);
  expect(pages.filter((name) => name.endsWith(".md")).sort()).toEqual(covered.sort());
});

testWith(tool("npm"), "the guides' files type-check after init, without a warning", async () => {
  const files = covered.flatMap(stepsIn).filter((step) => step.kind === "write");
  const setUp = ["npm init -y", "npm install ./*.tgz", "npx gridbench init"];
  await follow([
    ...setUp.map((command): Step => ({ kind: "run", command, code: 0 })),
    ...files,
    { kind: "run", command: "npx deno check *.ts", code: 0, shown: "Check apple_test.ts\n…\n" },
  ]);
});
