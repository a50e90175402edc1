import { colourProblem } from "../engine/appearance.ts";
import { type Component, defineKitComponent } from "../engine/component.ts";
import type { Game } from "../engine/faces.ts";

/** The colour of each kind of news. */
export interface Tones {
  /** A kill, healing, a find. */
  good: string;
  /** A wound, poison, death. */
  bad: string;
  /** A new experience level, magic, the goal. */
  notable: string;
}

/** On the player, it colours the messages of the built-in components. Without it they are plain. */
export const tones: Component<Tones> = defineKitComponent({
  name: "tones",
  defaults: { good: "lightgreen", bad: "salmon", notable: "gold" },
  check: (state) => Object.entries(state).map((tone) => colourProblem(...tone)).find(Boolean),
});

/** Tells the player something, in the colour that their `tones` give to that kind of news. */
export function announce(game: Game, text: string, tone: keyof Tones): void {
  game.say(text, game.player.find(tones)?.[tone]);
}
