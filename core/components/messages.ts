import { atLeast, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/game.ts";

/** Keeps the newest `kept` things that its owner is told. The player's are `game.messages`. */
export const messages = defineComponent({
  name: "messages",
  defaults: { kept: 200, inbox: [] as string[] },
  check: ({ kept }) => atLeast(0, { kept }),
});

export function keptMessages(player: Entity | undefined): number {
  const kept = player?.slotOf(messages)?.state.kept as number | undefined;
  return Math.max(0, kept ?? messages.defaults.kept);
}

/** Gives a message to the player, or to another entity that has the messages component. */
export function tell(game: Game, entity: Entity, text: string): void {
  if (entity === game.player) return game.say(text);
  const state = entity.find(messages);
  if (!state) return;
  const inbox = [...state.inbox, text];
  state.inbox = inbox.slice(Math.max(0, inbox.length - state.kept));
}
