import type { JSX } from "preact";
import type { PlayerAction } from "./browser/controls.ts";
import type { GameView } from "./live/state.ts";

interface Props {
  readonly game: GameView;
  /** Undefined while the game cannot be played. */
  readonly act: ((action: PlayerAction) => void) | undefined;
}

const PAD: [label: string, face: string, action: PlayerAction][] = [
  ["Go up the stairs", "<", { type: "ascend" }],
  ["Move north", "↑", { type: "move", direction: "north" }],
  ["Go down the stairs", ">", { type: "descend" }],
  ["Move west", "←", { type: "move", direction: "west" }],
  ["Wait", "·", { type: "wait" }],
  ["Move east", "→", { type: "move", direction: "east" }],
  ["Pick up", ",", { type: "pickUp" }],
  ["Move south", "↓", { type: "move", direction: "south" }],
  ["Eat", "e", { type: "eat" }],
];

function Inventory({ game, act }: Props): JSX.Element {
  const stacks = [...Map.groupBy(game.inventory ?? [], ({ name }) => name)];
  return (
    <section aria-label="Inventory" tabIndex={0}>
      <h3>Inventory</h3>
      {stacks.length === 0 && <p class="dim">Empty</p>}
      <ul class="inventory">
        {stacks.map(([item, all]) => (
          <li key={item}>
            <span>{all.length > 1 ? `${item} ×${all.length}` : item}</span>
            {(all[0].edible ? ["eat", "drop"] : ["drop"]).map((type) => (
              <button
                key={type}
                type="button"
                aria-label={`${type} ${item}`}
                disabled={!act}
                onClick={() => act?.({ type, item })}
              >
                {type}
              </button>
            ))}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Messages, the inventory and the on-screen buttons. */
export function PlayerDesk({ game, act }: Props): JSX.Element {
  return (
    <div class="desk">
      <section aria-label="Messages" tabIndex={0}>
        <h3>Messages</h3>
        <ol class="messages">
          {game.messages.toReversed().map((text, index) => <li key={index}>{text}</li>)}
        </ol>
      </section>
      {game.inventory && <Inventory game={game} act={act} />}
      <div class="pad" role="group" aria-label="Moves">
        {PAD.map(([label, face, action]) => (
          <button
            key={label}
            type="button"
            aria-label={label}
            title={label}
            disabled={!act}
            style={game.actions.includes(action.type) ? undefined : { visibility: "hidden" }}
            onClick={() => act?.(action)}
          >
            {face}
          </button>
        ))}
      </div>
    </div>
  );
}
