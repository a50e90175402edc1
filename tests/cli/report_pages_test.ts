import { expect } from "gridbench";
import { marked } from "marked";
import { startReporting } from "../../cli/reporting.ts";
import { reportToMarkdown } from "../../components/reports/markdown.ts";
import { timelinesOf } from "../../runner/reports/pictures.ts";
import { benchmarkEntry, makeReport } from "../../runner/reports/report.ts";
import { cli, scratchFolder } from "../support/cli.ts";

const entry = (name: string, value = 0.00136383) =>
  benchmarkEntry({ name, device: name, figures: [[name, value, { unit: "s", max: 0.002 }]] });

const markdownOf = (scenarios) => reportToMarkdown(makeReport({ command: "serial", scenarios }));
const tagsOf = (html: string) => html.match(/<[^>]*>/g);
const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"' };
const textOf = (html: string) =>
  html.replace(/<[^>]*>/g, "")
    .replace(
      /&(#?)(\w+);/g,
      (_, coded, name) => coded ? String.fromCodePoint(+name) : ENTITIES[name],
    );

Deno.test("text stays text in Markdown, as a parser that is not ours reads it", () => {
  const render = (text: string) =>
    marked.parse(markdownOf([{
      ...entry(text),
      outcome: "error",
      warnings: [text],
      error: { fault: "script", message: `${text}\n${text}`, at: [] },
    }]));
  const texts = [
    "<b>a</b> &amp;",
    "[a](b) ![c](d) www.example.com me@example.com",
    "a | b \\| c www.example.com me@example.com",
    "*a* _b_ ~~c~~ \\",
    "`a` <i>",
    "````",
    "# a",
  ];
  for (const text of texts) {
    const html = render(text);
    expect(tagsOf(html), text).toEqual(tagsOf(render("plain")));
    // The device, the heading, the measurement, the warning, and the error's two lines.
    expect(textOf(html).split(text), text).toHaveLength(7);
  }
  expect(tagsOf(render("a\n\n# b\r- c"))).toEqual(tagsOf(render("plain")));
});

Deno.test("a long summary fits GitHub's 1 MiB, keeps its failure, and says what is left out", () => {
  const passed = Array.from({ length: 5000 }, (_, at) => entry(`${"測".repeat(150)}${at}`));
  const markdown = markdownOf([...passed, entry("slow", 0.0020001)]);
  expect(new Blob([markdown]).size).toBeLessThan(2 ** 19);
  expect(markdown).toContain("| `slow` | `2.0001 ms` | `≤ 2 ms` | **fail** |");
  expect(markdown).toMatch(/No room for [\d,]+ scenarios/);
});

Deno.test("--markdown adds to GitHub's job summary, with the baseline's comparison", async () => {
  const cwd = scratchFolder({
    "summary": "Built.",
    "old.json": JSON.stringify(makeReport({ command: "run", scenarios: [entry("a", 0.001)] })),
    "a.ts": `import { scenario } from "gridbench";
      scenario("a", (bench) => bench.measure("a", 0.0015, { unit: "s", max: 0.002 }));`,
  });
  const args = ["run", "a.ts", "--baseline", "old.json", "--markdown", "summary"];
  expect((await cli(args, { cwd, env: { GITHUB_STEP_SUMMARY: "summary" } })).code).toBe(1);
  const summary = Deno.readTextFileSync(`${cwd}/summary`);
  expect(summary).toMatch(
    /^Built\.\n## Two runs compared: 1 regression[^]*## gridbench `run`: passed/,
  );
  expect(summary).toContain("| `a` | `1 ms` | `1.5 ms` | `+50.0%` | **regressed** |");
});

Deno.test("a page replaces no other kind of file, and a bad path is refused before the run", async () => {
  const folder = scratchFolder({ "a_test.ts": "mine" }), page = `${folder}/a.html`;
  const refusals = [
    [{ html: `${folder}/a_test.ts` }, "does not end in .html"],
    [{ markdown: `${folder}/a_test.ts` }, "does not end in .md"],
    [{ html: page, reportFile: page }, "two results"],
    [{ html: `${folder}/none/a.html` }, "there is no folder"],
  ];
  for (const [options, why] of refusals) {
    await expect(startReporting("test", options)).rejects.toThrow(why);
  }
});

Deno.test("a page does not say passed of a run that was interrupted, or failed elsewhere", async () => {
  const html = `${scratchFolder()}/a.html`;
  const reporting = await startReporting("serial", { html });
  expect(await reporting.finish({ scenarios: [entry("a")] }, 130)).toBe(130);
  expect(Deno.readTextFileSync(html)).toContain(">interrupted<");
  expect(await reporting.finish({ scenarios: [entry("a")] }, 1)).toBe(1);
  expect(Deno.readTextFileSync(html)).toMatch(/>failed<[^]*not listed here/);
});

Deno.test("a timeline keeps a pulse narrower than its steps, and guesses no unknown level", () => {
  const channels = [
    { name: "spike", initial: false, edges: [0.5004, 0.5005] },
    { name: "late", initial: true, edges: [], unknown: [{ from: 0, to: 0.2505 }] },
  ];
  const [{ lanes }] = timelinesOf({
    clock: "emulated",
    resolution: 1e-6,
    start: 0,
    end: 1,
    channels,
  });
  expect(lanes.map(({ columns }) => columns))
    .toEqual([`${"0".repeat(500)}~${"0".repeat(499)}`, "?".repeat(250) + "1".repeat(750)]);
});

Deno.test("a capture's failed lines come first, and its idle ones last", async () => {
  const pulses = Array.from({ length: 20 }, (_, at) => `#${500 * at + 500} ${1 - at % 2}%`);
  const cwd = scratchFolder({
    "lines.vcd": `$timescale 1us $end $var wire 1 ! idle $end $var wire 1 % moving $end
      $enddefinitions $end #0 0! 0% ${pulses.join(" ")}\n`,
  });
  const order = async (...limits: string[]) => {
    await cli(["pwm", "lines.vcd", "--markdown", "a.md", ...limits], { cwd });
    return Deno.readTextFileSync(`${cwd}/a.md`).match(/(?<=^### `)\w+/gm);
  };
  expect(await order()).toEqual(["moving", "idle"]);
  expect(await order("--min-frequency", "900")).toEqual(["idle", "moving"]);
});
