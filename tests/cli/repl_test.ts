import { expect } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";
import { startInTerminal } from "../support/terminal.ts";
import { testWith, unix } from "../support/tools.ts";

const atPrompt = (screen: string) => /^>$/m.test(screen.trimEnd().split("\n").at(-1)!);

testWith(
  unix,
  "on a terminal the REPL draws, completes, recalls, stops a line and leaves cleanly",
  async () => {
    const cwd = scratchFolder();
    await using terminal = startInTerminal(["repl"], { cwd, rows: 40 });
    const enter = async (keys: string, wanted: string | RegExp) => {
      terminal.type(`${keys}\r`);
      await terminal.waitFor(wanted);
      await terminal.waitFor(atPrompt);
    };
    await terminal.waitFor(atPrompt);
    await enter(
      "game = bench.game({ map: `\r#####\r#@%.#\r#####` })",
      /#@%\.#\n#####\nHealth 40.*turn 0/,
    );
    // A wall is goldenrod.
    expect(terminal.output).toContain("38;2;218;165;32");

    terminal.type("game.player.fulln\t");
    await terminal.waitFor("> game.player.fullness");
    await enter("", "\n500\n");
    await enter("\x1b[A + 1", "\n501\n");
    await enter('board.pwm(9, { name: "lamp" }).set("25%"); board', /lamp +pwm +9 +25%/);
    await enter("setTimeout(() => { throw new Error('la' + 'ter') }), 0", "Error: later");

    for (
      const [index, endless] of ["await new Promise(() => {})", "for (;;) game.drop('rock')"]
        .entries()
    ) {
      terminal.type(`console.log("begun", ${index}); ${endless}\r`);
      await terminal.waitFor(`begun ${index}`);
      terminal.type("\x03");
      await terminal.waitFor(new RegExp(`begun ${index}\n.*Interrupted`));
      await terminal.waitFor(atPrompt);
    }
    terminal.type("\x04");
    expect(await terminal.exited()).toBe(0);
    expect(terminal.leftChanged()).toEqual([]);

    await using next = startInTerminal(["repl"], { cwd });
    await next.waitFor(atPrompt);
    next.type("\x1b[A");
    await next.waitFor("game.drop('rock')");
  },
);

Deno.test("the REPL loads a script, prints benchmarks as reports, and saves a test that passes", async () => {
  const cwd = scratchFolder({
    "a.ts": `import { scenario } from "gridbench";
      export const exported = "from the script";
      scenario("three turns", (bench) => bench.game().wait(3));`,
  });
  const input = 'exported\ngame\n  .turn\npwm(9, "25%", "20ms")\nserial({ bytes: 100 })\n' +
    'game.move("east"), saveTest("walk")\nload("walk_test.ts")';
  const { code, stdout, stderr } = await cli(["repl", "a.ts"], { cwd, input });
  expect([code, stderr]).toEqual([0, ""]);
  // Timer 1 divides 16 MHz by 64 and by 510.
  expect(stdout).toMatch(
    /^passed {2}three turns.*\n"from the script"\n3\n[^]*490\.196 Hz[^]*0 lost[^]*passed {2}walk/,
  );
});

Deno.test("piped lines all run, and the worst failure among them is the exit code", async () => {
  const codeOf = async (input) => (await cli(["repl"], { input })).code;
  const { code, stdout } = await cli(["repl"], { input: "expect(1).toBe(2)\n6 * 7\nexit" });
  expect([code, stdout]).toEqual([1, "42\n"]);
  expect(await codeOf('game.move("up")\nnull.x')).toBe(2);
  expect(await codeOf('scenario("a", (bench) => bench.measure("b", 2, { max: 1 }))')).toBe(1);
});
