import { join } from "@std/path";
import { expect } from "gridbench";
import { scratchFolder } from "../support/cli.ts";
import { TerminalSession } from "../support/terminal.ts";
import { ROOT, testWith, unix } from "../support/tools.ts";

const folder = scratchFolder({
  "keys.ts": `
    import { openTerminal, Screen } from "gridbench";
    const terminal = openTerminal({ mouse: true, log: "debug.log" });
    for (let heard = "ready"; heard !== "q";) {
      const screen = new Screen(terminal.width, terminal.height);
      screen.print("right", "bottom", heard + "!", { markup: false });
      terminal.draw(screen);
      const input = await terminal.input();
      heard = input.key ?? Object.values(input).join(" ");
      if (heard === "t") setTimeout(() => { throw new Error("the timer broke"); });
      if (heard === "x") throw new Error("the script broke");
      if (heard === "r") terminal.mode = "raw";
      if (heard === "w") heard = "waited " + await terminal.input("1ms");
      if (heard === "e") {
        terminal.moveCursor(2, 1);
        terminal.echo = terminal.cursor = true;
        while (await terminal.key() !== "enter");
      }
    }
    terminal.log("done", { turns: 3 });`,
  "loop.ts": `
    import { openTerminal, Screen } from "gridbench";
    const screen = new Screen(9, 1);
    {
      using terminal = openTerminal();
      const loop = terminal.loop({
        screen,
        input: () => loop.stop(),
        beforeRender: () => screen.print(0, 0, loop.ticks > 2 ? "ticking" : ""),
      });
      await loop.run();
    }
    console.log("closed");
    using again = openTerminal();
    screen.print(0, 0, "reopened");
    again.draw(screen);
    const key = await again.key();
    again.close();
    console.log("then", key);`,
});

async function start(script = "keys.ts", first = "ready!") {
  const command = [Deno.execPath(), "run", "-A", "--config", join(ROOT, "deno.json"), script];
  const terminal = new TerminalSession(command, { cwd: folder, columns: 60, rows: 20 });
  await terminal.waitFor(first);
  return terminal;
}

testWith(
  unix,
  "a script hears keys, the mouse and resizes, and its end restores the terminal",
  async () => {
    await using terminal = await start();
    expect(terminal.leftChanged()).toEqual([
      "line settings",
      "alternate screen",
      "hidden cursor",
      "mouse reports",
      "no wrapping",
    ]);
    const answers = [
      ["\x1b[15~", "f5"],
      ["\x1b", "escape"],
      ["\x1b[<0;3;4M", "mouse 2 3 press left"],
      ["w", "waited undefined"],
      ["r", " r"],
      ["\x03", "ctrl+c"],
    ];
    for (const [typed, heard] of answers) {
      terminal.type(typed);
      await terminal.waitFor(`${heard}!`);
    }
    terminal.resize(30, 5);
    await terminal.waitFor(`\n\n\n\n${"resize 30 5!".padStart(30)}`);
    terminal.type("e");
    await terminal.waitFor(() => !terminal.leftChanged().includes("hidden cursor"));
    terminal.type("hi");
    await terminal.waitFor(/^\n {2}hi\n/);
    terminal.type("\r");
    await terminal.waitFor((screen) => !screen.includes("hi"));
    terminal.type("q");
    expect([await terminal.exited(), terminal.leftChanged()]).toEqual([0, []]);
    expect(Deno.readTextFileSync(join(folder, "debug.log"))).toMatch(
      /"key":"f5"[^]*done { turns: 3 }/,
    );
  },
);

const ENDINGS = {
  "Ctrl-C": [(terminal) => terminal.type("\x03"), 130, ""],
  "SIGTERM": [(terminal) => terminal.kill("SIGTERM"), 130, ""],
  "a crash": [(terminal) => terminal.type("x"), 1, "the script broke"],
  "a crash in a timer": [(terminal) => terminal.type("t"), 1, "the timer broke"],
};

for (const [name, [end, code, message]] of Object.entries(ENDINGS)) {
  testWith(unix, `the terminal is restored after ${name}`, async () => {
    await using terminal = await start();
    end(terminal);
    expect([await terminal.exited(), terminal.leftChanged()]).toEqual([code, []]);
    expect(terminal.screen()).toContain(message);
  });
}

testWith(
  unix,
  "a loop draws and takes input, and a closed terminal can be opened again",
  async () => {
    await using terminal = await start("loop.ts", "ticking");
    terminal.type("a");
    await terminal.waitFor("reopened");
    terminal.type("b");
    expect([await terminal.exited(), terminal.transcript()]).toEqual([0, "closed\nthen b"]);
  },
);
