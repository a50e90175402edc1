// `deno task bench [name…]` runs every `*_bench.ts`, or those whose name holds a given word.
import { messageOf } from "../runner/faults.ts";
import { paint } from "../terminal/style.ts";
import type { Benchmark, Figure } from "./support/figures.ts";

function formatFigure({ name, value, unit = "×", atLeast, atMost, detail = "" }: Figure): string {
  const withUnit = (amount: number) =>
    `${+amount.toPrecision(3)}${"×%".includes(unit) ? "" : " "}${unit}`;
  const target = [
    ...atLeast === undefined ? [] : [`≥ ${withUnit(atLeast)}`],
    ...atMost === undefined ? [] : [`≤ ${withUnit(atMost)}`],
  ].join(", ");
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict = !target ? "    " : met ? paint("green", "met ") : paint("red", "MISS");
  const columns = [name.padEnd(58), withUnit(value).padStart(14), target.padEnd(11), verdict];
  return `  ${columns.join("  ")}  ${paint("dim", detail)}`.trimEnd();
}

async function runFile(file: string): Promise<void> {
  const { default: benchmark }: { default: Benchmark } = await import(
    new URL(file, import.meta.url).href
  );
  console.log(paint("bold", file.replace("_bench.ts", "")));
  try {
    for await (const figure of benchmark()) console.log(formatFigure(figure));
  } catch (error) {
    console.error(`  Cannot finish: ${messageOf(error)}`);
    Deno.exitCode = 1;
  }
  console.log(paint("dim", `  took ${Math.round(performance.now() / 1000)} s`));
}

const files = [...Deno.readDirSync(new URL(".", import.meta.url))].map(({ name }) => name)
  .filter((name) => name.endsWith("_bench.ts")).sort();
const chosen = files.filter((file) =>
  Deno.args.length === 0 ||
  Deno.args.some((word) => files.includes(word) ? file === word : file.includes(word))
);
if (chosen.length === 0) {
  console.error(`Cannot find such a benchmark\nThere are: ${files.join(", ")}.`);
  Deno.exit(2);
}
if (chosen.length === 1) {
  await runFile(chosen[0]);
} else {
  // A process each, so that one's heap and compiled code do not colour the next one's figures.
  for (const file of chosen) {
    const args = ["run", "-A", import.meta.filename!, file];
    if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) {
      Deno.exitCode = 1;
    }
  }
}
Deno.exit();
