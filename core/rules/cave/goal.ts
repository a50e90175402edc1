import { type Game, InputError } from "../../api.ts";

/** Ends the game in victory when the player reaches the level that the setting `goalLevel` names. */
export function watchForGoal(game: Game): void {
  const { goalLevel = Infinity, levels } = game.settings as Record<string, number>;
  if (goalLevel === Infinity) return;
  if (!Number.isInteger(goalLevel) || goalLevel < 2 || goalLevel > levels) {
    throw new InputError(
      `Cannot use ${goalLevel} as goalLevel: give a whole number from 2 to levels (${levels})`,
    );
  }
  game.on("level", ({ depth }) => {
    if (depth < goalLevel) return;
    game.say(`You have reached level ${depth}. You win!`);
    game.end("victory");
  });
}
