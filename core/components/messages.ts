import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { KEPT_MESSAGES } from "../engine/world.ts";

/** Keeps the newest `kept` things that its owner is told. The player's are `game.messages`. */
export const messages: Component<{ kept: number; inbox: string[] }> = defineComponent({
  name: "messages",
  defaults: { kept: KEPT_MESSAGES, inbox: [] as string[] },
  check: ({ kept }) => atLeast(0, { kept }),
  keptMessages: ({ kept }) => kept,
});

/** Gives a message to the player, or to another entity that has the messages component. */
export function tell(game: Game, entity: Entity, text: string, colour?: string): void {
  checkGame(game);
  checkEntity(entity);
  if (entity === game.player) return game.say(text, colour);
  const state = entity.find(messages);
  if (!state) return;
  const inbox = [...state.inbox, text];
  state.inbox = inbox.slice(Math.max(0, inbox.length - state.kept));
}
