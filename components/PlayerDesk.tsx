import type { JSX } from "preact";
import { ANSWER_BUTTONS, buttonsFor } from "../browser/buttons.ts";
import { verbOf } from "../core/play/questions.ts";
import type { Command, GameView, PlayView } from "./live/state.ts";

interface Props {
  readonly game: GameView;
  readonly play: PlayView;
  /** Undefined while the game cannot be played. */
  readonly send: ((command: Command) => void) | undefined;
}

function Inventory({ game, send }: Props): JSX.Element {
  const stacks = [...Map.groupBy(game.inventory ?? [], ({ label }) => label)];
  return (
    <section aria-label="Inventory" tabIndex={0}>
      <h3>Inventory</h3>
      {stacks.length === 0 && <p class="dim">Empty</p>}
      <ul class="inventory">
        {stacks.map(([label, all]) => (
          <li key={label}>
            <span>{all.length > 1 ? `${label} ×${all.length}` : label}</span>
            {all[0].actions.map((action) => (
              <button
                key={action.type}
                type="button"
                aria-label={`${verbOf(action.type)} ${all[0].name}`}
                disabled={!send}
                onClick={() => send?.({ type: "act", action })}
              >
                {verbOf(action.type)}
              </button>
            ))}
          </li>
        ))}
      </ul>
    </section>
  );
}

function Messages({ game, play }: Props): JSX.Element {
  const lines = game.messages.map((text, index) => ({ text, colour: game.messageColours[index] }));
  return (
    <section aria-label="Messages" tabIndex={0}>
      <h3>Messages</h3>
      <ol class="messages">
        {play.notes.map((text, index) => <li key={`note ${index}`}>{text}</li>)}
        {lines.toReversed().map(({ text, colour }, index) => (
          // The game's colours are made for black, so here they mark the line and not its text.
          <li key={index} style={colour ? { borderColor: colour } : undefined}>{text}</li>
        ))}
      </ol>
    </section>
  );
}

/** Messages, the inventory, and a button for each of the game's keys. */
export function PlayerDesk(props: Props): JSX.Element {
  const { game, play, send } = props, buttons = buttonsFor(play.controls);
  const pressing = (key: string) => ({
    disabled: !send,
    onClick: () => send?.({ type: "key", key }),
  });
  return (
    <div class="desk">
      <Messages {...props} />
      {game.inventory && <Inventory {...props} />}
      <div class="pad" role="group" aria-label="Moves">
        {buttons.filter(({ place }) => place).map(({ key, face, label, place }) => (
          <button
            key={key}
            type="button"
            aria-label={label}
            title={label}
            style={{ gridArea: place }}
            {...pressing(key)}
          >
            {face}
          </button>
        ))}
      </div>
      <div class="keys" role="group" aria-label="Actions">
        {(play.screen ? ANSWER_BUTTONS : buttons.filter(({ place }) => !place)).map((button) => (
          <button
            key={button.key}
            type="button"
            {...pressing(button.key)}
          >
            <kbd aria-hidden="true">{button.face}</kbd> {button.label}
          </button>
        ))}
      </div>
    </div>
  );
}
