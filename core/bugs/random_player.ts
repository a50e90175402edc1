import { stepToward } from "../components/walking.ts";
import type { Action, Bot } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import type { Rng } from "../generators/rng.ts";
import { keyTable } from "../play/key_table.ts";
import { nextQuestion } from "../play/questions.ts";

/** Each game leaves one of these shares to the bot: a bot gets far, and chance does odd things. */
const BOT_SHARES = [0, 0.5, 0.9, 0.98];
const LONGEST_BURST = 12, MOST_QUESTIONS = 20;

/** Gives the next action, or nothing where there is none to make. */
type Chooser = (game: Game) => Action | undefined;

/**
 * The actions that a player could make, by type: those on keys, those that ask for their details,
 * and those that take none. To guess at any other's details would make false alarms.
 */
function playableActions(game: Game): Map<string, Action[]> {
  const { actions, asks = {} } = game.rules, byType = new Map<string, Action[]>();
  for (const meaning of keyTable(game).values()) {
    if (meaning.kind !== "action" || !Object.hasOwn(actions, meaning.action.type)) continue;
    byType.set(meaning.action.type, [...byType.get(meaning.action.type) ?? [], meaning.action]);
  }
  for (const [type, carryOut] of Object.entries(actions)) {
    const needsNoGuess = Object.hasOwn(asks, type) || carryOut.length < 2;
    if (!byType.has(type) && needsNoGuess) byType.set(type, [{ type }]);
  }
  return byType;
}

/** Plays one game by chance: single actions, the same one again, walks to things, and the bot's. */
export function randomPlayer(start: Game, rng: Rng, bot = start.rules.bot): Chooser {
  const playable = playableActions(start), all = [...playable.keys()];
  // A game that leaves some actions out reaches states that their mix would keep undoing.
  const some = all.filter((type) => type === "move" || rng.chance(0.75));
  const types = some.length > 0 ? some : all, botShare = bot ? rng.pick(BOT_SHARES) : 0;
  let plan: Chooser = () => undefined, left = 0;

  const single = (game: Game): Action | undefined => {
    for (const type of [...rng.shuffle([...types]), ...all]) {
      const action = answered(game, rng.pick(playable.get(type)!), rng);
      if (action) return action;
    }
    return bot && unseen(game, bot);
  };
  const newPlan = (game: Game): Chooser => {
    if (bot && rng.chance(botShare)) return (game) => unseen(game, bot);
    if (playable.has("move") && rng.chance(0.2)) return walkToSomething(game, rng);
    if (rng.chance(0.8)) return single;
    const action = single(game);
    return () => action;
  };
  return (game) => {
    const planned = left-- > 0 ? plan(game) : undefined;
    if (planned) return planned;
    plan = newPlan(game);
    left = rng.int(0, LONGEST_BURST);
    return plan(game) ?? single(game);
  };
}

/** A bot that draws on the game's chance would make the actions alone play differently. */
function unseen(game: Game, bot: Bot): Action {
  const before = game.rng.state, action = bot(game);
  if (game.rng.state.some((word, at) => word !== before[at])) game.rng.state = before;
  return action;
}

/** The action with a random answer to each of its questions, if all of them have one. */
function answered(game: Game, action: Action, rng: Rng): Action | undefined {
  for (let asked = 0; asked < MOST_QUESTIONS; asked++) {
    const question = nextQuestion(game, action);
    if (!question) return action;
    if (question.options.length === 0) return undefined;
    action = { ...action, [question.field]: rng.pick(question.options).value };
  }
}

function walkToSomething(start: Game, rng: Rng): Chooser {
  const { level } = start, wanted = rng.pick(["item", "creature", "stairs"]);
  const isGoal = (x: number, y: number) => {
    if (wanted === "item") return level.itemsAt(x, y).length > 0;
    if (wanted === "stairs") return level.tileAt(x, y)!.name.startsWith("stairs");
    return ![undefined, start.player].includes(level.creatureAt(x, y) as typeof start.player);
  };
  return (game) => {
    if (game.level !== level) return undefined;
    const direction = stepToward(game, game.player, isGoal, { mayPass: () => true });
    return direction && { type: "move", direction };
  };
}
