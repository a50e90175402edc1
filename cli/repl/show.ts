// How the REPL prints a value: our own things as a person would look at them.
import { plain, unpainted } from "../../base/text.ts";
import { toAnsi } from "../../core/console/ansi.ts";
import { Screen } from "../../core/console/screen.ts";
import { Game } from "../../core/game/game.ts";
import { Board } from "../../hw/board/board.ts";
import { Channel } from "../../hw/channels/channel.ts";
import { IN_WORDS } from "../../hw/channels/part.ts";
import { formatMeasurements, formatScenario } from "../../runner/runs/scenario_report.ts";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { hasColour, paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import { formatLinkResult, formatLinkSweep } from "../print/link_report.ts";
import {
  formatCommandDelay,
  formatLinearity,
  formatServoJitter,
  formatUpdateRate,
} from "../print/pwm_bench_report.ts";
import { formatPwmTiming } from "../print/pwm_report.ts";

const LAST_MESSAGES = 3;

function showScreen(screen: Screen): string {
  const rows = toAnsi(screen, colourDepth()).split("\n");
  const filled = (row: string) => unpainted(row).trim() !== "";
  // An unexplored level is mostly blank rows, which would push the last lines out of view.
  const shown = screen.bg.some(Boolean)
    ? rows
    : rows.slice(rows.findIndex(filled), rows.findLastIndex(filled) + 1);
  return shown.map((row) => row.trimEnd()).join("\n").trimEnd();
}

function showGame(game: Game): string {
  const facts = game.status().map(({ label, value, max, text }) =>
    `${label} ${value}${max === undefined ? "" : `/${max}`}${text ? ` (${text})` : ""}`
  );
  facts.push(`turn ${game.turn}`);
  if (game.over) facts.push("game over");
  const messages = game.messages.slice(-LAST_MESSAGES).map((text) => paint("dim", plain(text)));
  return [showScreen(game.screen()), plain(facts.join("  ")), ...messages].join("\n");
}

function showChannels(channels: readonly Channel[]): string {
  return table([
    ["channel", "kind", "pins", "state"].map((title) => paint("dim", title)),
    ...channels.map((channel) => {
      const { name, kind, pins, state } = channel, words = channel[IN_WORDS](state, false);
      return [name, kind, pins.map(({ pin }) => pin).join(" "), words].map((text) => plain(text));
    }),
  ]);
}

function showBoard({ device, link, firmware, channels }: Board): string {
  const title = link
    ? `${device}, ${firmware}, ${link.clock.kind} clock`
    : `${device}, ${channels.length > 0 ? "connecting" : "not connected"}`;
  const none = "No channels yet. Add one, as in lamp = board.pwm(9).";
  return `${plain(title)}\n${channels.length > 0 ? showChannels(channels) : none}`;
}

const LINK_FIELDS = ["bytesPerSecond", "lost", "corrupted", "device"];

/** Results are plain data, so each kind is known by its fields. */
const REPORTS: [fields: string[], format: (result: never) => string][] = [
  [["outcome", "seed", "measurements", "warnings"], formatScenario],
  [LINK_FIELDS, formatLinkResult],
  [["periods", "frequency", "duty", "period"], formatPwmTiming],
  [["linearityError", "points"], formatLinearity],
  [["delay", "delays", "uncertainty"], formatCommandDelay],
  [["updatesPerSecond", "trials"], formatUpdateRate],
  [["idle", "loaded", "bytesPerSecond"], formatServoJitter],
];

const has = (value: unknown, fields: string[]) => fields.every((field) => field in Object(value));
const isMeasurement = (value: unknown) => has(value, ["name", "value", "unit", "passed"]);

function asReport(value: unknown): string | undefined {
  if (value instanceof Game) return showGame(value);
  if (value instanceof Screen) return showScreen(value);
  if (value instanceof Board) return showBoard(value);
  const many = Array.isArray(value) && value.length > 0 ? value : [value];
  if (many.every((one) => one instanceof Channel)) return showChannels(many);
  if (many.every(isMeasurement)) return formatMeasurements(many);
  if (many.length > 1 && many.every((one) => has(one, LINK_FIELDS))) return formatLinkSweep(many);
  const [, format] = REPORTS.find(([fields]) => many.every((one) => has(one, fields))) ?? [];
  return format && many.map((one) => format(one as never)).join("\n");
}

export function show(value: unknown): string {
  try {
    const report = asReport(value);
    if (report !== undefined) return report;
  } catch { /* It only looked like one of ours. */ }
  return Deno.inspect(value, { colors: hasColour(), depth: 2 });
}
