// The elements around a game's canvas. They lie in a shadow root, so no page's styles reach them.
import type { KeyButton } from "./buttons.ts";

const STYLE = `
.game { display: flex; flex-direction: column; height: 100%; min-height: 320px;
  background: #000; color: #cfd6de; font: 14px system-ui, sans-serif; }
.stage { flex: 1; min-height: 0; }
.desk { display: flex; gap: 8px; align-items: start; padding: 6px 8px; background: #14161e; }
.row { display: flex; flex: 1; flex-wrap: wrap; gap: 4px; height: 64px; overflow: auto;
  align-content: start; }
.menu { display: grid; gap: 4px; }
.pad { display: none; grid-template: repeat(3, 44px) / repeat(3, 44px); gap: 3px; }
button { min-height: 30px; padding: 0 8px; border: 1px solid #3a4052; border-radius: 5px;
  background: #20242f; color: inherit; font: inherit; cursor: pointer; touch-action: manipulation; }
button:hover { background: #2c3242; }
kbd { margin-right: 6px; color: #ffd060; }
p { margin: 0; padding: 6px 8px; background: #5a1c14; color: #fff; }
pre { position: absolute; width: 1px; height: 1px; margin: 0; overflow: hidden; clip-path: inset(50%); }
@media (pointer: coarse) {
  .desk { flex-wrap: wrap; }
  .pad { display: grid; }
  .row { height: 138px; }
  .row button { min-height: 40px; }
  kbd { display: none; }
  .menu { display: flex; width: 100%; }
}`;

function add<Tag extends keyof HTMLElementTagNameMap>(
  parent: ParentNode,
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
): HTMLElementTagNameMap[Tag] {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addButton(parent: ParentNode, onclick: () => void): HTMLButtonElement {
  // A click leaves the focus where it was, so that Enter and Space still reach the game.
  return add(parent, "button", { onclick, onmousedown: (event) => event.preventDefault() });
}

/** The place for a display, with a game's buttons under it. */
export class PageFrame {
  /** Where the display goes. */
  readonly stage: HTMLElement;
  readonly #host: HTMLElement;
  readonly #warning: HTMLElement;
  readonly #text: HTMLElement;
  readonly #row: HTMLElement;
  readonly #pad: HTMLElement;
  #buttons = "";

  /** `menu` holds the buttons that are always there, by their labels. */
  constructor(element: HTMLElement, menu: Record<string, () => void>) {
    this.#host = add(element, "div");
    this.#host.style.height = "100%";
    const root = this.#host.attachShadow({ mode: "open" });
    add(root, "style", { textContent: STYLE });
    const game = add(root, "div", { className: "game" });
    this.#warning = add(game, "p", { role: "alert", hidden: true });
    this.stage = add(game, "div", { className: "stage" });
    this.#text = add(game, "pre", { id: "screen-text" });
    const desk = add(game, "div", { className: "desk" });
    this.#row = add(desk, "div", { className: "row", role: "group", ariaLabel: "Actions" });
    this.#pad = add(desk, "div", { className: "pad", role: "group", ariaLabel: "Moves" });
    const list = add(desk, "div", { className: "menu" });
    for (const [label, chosen] of Object.entries(menu)) addButton(list, chosen).append(label);
  }

  /** Keeps the screen's text on the page, for screen readers. */
  showText(text: string): void {
    this.#text.textContent = text;
  }

  /** Shows a problem above the game, where it stays. */
  warn(text: string): void {
    Object.assign(this.#warning, { textContent: text, hidden: false });
  }

  /** Puts these in the place of the last ones, unless they are the same. */
  showButtons(buttons: readonly KeyButton[], press: (key: string) => void): void {
    if (this.#buttons === JSON.stringify(buttons)) return;
    this.#buttons = JSON.stringify(buttons);
    for (const group of [this.#row, this.#pad]) group.replaceChildren();
    for (const { key, face, label, place } of buttons) {
      const button = addButton(place ? this.#pad : this.#row, () => press(key));
      if (place) {
        button.style.gridArea = place;
        button.ariaLabel = label;
      } else add(button, "kbd", { textContent: face, ariaHidden: "true" });
      button.append(place ? face : label);
    }
  }

  /** Takes it all off the page. */
  remove(): void {
    this.#host.remove();
  }
}
