// The bytes that `play` sends for one step, against those of a full redraw of the same frame.
import { createGame } from "gridbench";
import { AnsiRenderer } from "../core/console/ansi_renderer.ts";
import type { ColourDepth } from "../core/console/palette.ts";
import { viewport } from "../core/game/draw_game.ts";
import { PlaySession } from "../core/play/play_session.ts";
import { type Figure, median } from "./support/figures.ts";

const SIZE = { width: 80, height: 24 };
/** What is left for the level between the messages and the status line. */
const LEVEL_VIEW = { width: 80, height: 21 };
const NO_FILE = { path: "", wanted: false, save() {} };
const KEYS: Record<string, string> = { north: "k", east: "l", south: "j", west: "h" };
const SEEDS = 10, TURNS = 200;

const bytesOf = (text: string) => new TextEncoder().encode(text).length;

/** Lets the rules' bot play, and measures each of its one-step moves that does not scroll. */
function* moves(rules: string, depth: ColourDepth): Generator<{ step: number; full: number }> {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const game = createGame({ rules, seed }), renderer = new AnsiRenderer(depth);
    const session = new PlaySession(game, SIZE, { file: NO_FILE });
    const place = () => JSON.stringify([game.level.depth, viewport(game, LEVEL_VIEW)]);
    renderer.render(session.render());
    for (let turn = 0; turn < TURNS && !game.over; turn++) {
      const action = game.rules.bot!(game), before = place(), { x, y } = game.player;
      if (action.direction) session.handle({ type: "key", key: KEYS[action.direction] });
      else game.act(action);
      const frame = session.render(), step = bytesOf(renderer.render(frame));
      if (place() === before && (game.player.x !== x || game.player.y !== y)) {
        yield { step, full: bytesOf(new AnsiRenderer(depth).render(frame)) };
      }
    }
  }
}

export default function* (): Iterable<Figure> {
  for (
    const [rules, depth] of [["cave", "true"], ["cave", "256"], ["scavenger", "true"]] as const
  ) {
    const measured = [...moves(rules, depth)];
    const total = (part: "step" | "full") => measured.reduce((sum, move) => sum + move[part], 0);
    const shares = measured.map(({ step, full }) => 100 * step / full);
    yield {
      name: `bytes of a move against a full redraw: ${rules}, ${depth} colour`,
      value: 100 * total("step") / total("full"),
      unit: "%",
      atMost: 10,
      detail: `${Math.round(total("step") / shares.length)} against ` +
        `${Math.round(total("full") / shares.length)} bytes, mean of ${shares.length} moves; ` +
        `median ${median(shares).toFixed(1)}%, worst ${Math.max(...shares).toFixed(1)}%`,
    };
  }
}
