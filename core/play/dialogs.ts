// The windows that open over a game. Each is made for a display's size, and made again on a resize.
import { display } from "../components/display.ts";
import { parseMarkup } from "../console/markup.ts";
import { layOut } from "../console/text_layout.ts";
import type { Entity } from "../engine/entity.ts";
import { textWidth } from "../text/width.ts";
import { Button } from "../ui/button.ts";
import { Checklist } from "../ui/checklist.ts";
import { Form } from "../ui/form.ts";
import { Menu } from "../ui/menu.ts";
import { TextBox } from "../ui/text_box.ts";
import type { Widget } from "../ui/widget.ts";
import type { Size } from "./game_view.ts";

/** Makes a window for a display of that size. */
export type Dialog = (size: Size) => Form;

/** A centred form around content of that size, which scrolls where the display is too small. */
function formFor(size: Size, content: Size, title: string, footer: string): Form {
  const width = Math.max(content.width + 2, textWidth(title) + 6, textWidth(footer) + 6);
  return new Form({
    x: "center",
    y: "center",
    width: Math.max(3, Math.min(size.width, width)),
    height: Math.max(3, Math.min(size.height - 1, content.height + 2)),
    content: { height: content.height },
    title,
    footer,
  });
}

/** A row of a list. One for an item shows the item's glyph. */
interface Row {
  readonly label?: string;
  readonly item?: Entity;
}

interface Shown<Source> {
  readonly label: string;
  readonly source: Source;
}

type ListMaker<Source> = (
  options: { items: Shown<Source>[]; letters: true; width?: number; height?: number },
) => Widget;

function list<Source extends Row>(
  title: string,
  footer: string,
  rows: readonly Source[],
  make: ListMaker<Source>,
): Dialog {
  const items = rows.map((source) => {
    const look = source.item && (source.item.find(display) ?? display.defaults);
    return { label: source.label ?? "", glyph: look?.glyph, colour: look?.colour, source };
  });
  return (size) => {
    const { width, height } = make({ items, letters: true });
    const form = formFor(size, { width, height: Math.min(height, size.height - 3) }, title, footer);
    form.place(make({ items, letters: true, width: form.view.width, height: form.view.height }));
    return form;
  };
}

/** A menu. */
export function chooseRow<Source extends Row>(
  title: string,
  rows: readonly Source[],
  chosen: (row: Source) => void,
): Dialog {
  return list(
    title,
    "letter or Enter · Esc closes",
    rows,
    (options) => new Menu({ ...options, onSelect: ({ source }) => chosen(source) }),
  );
}

/** A checklist. Enter with nothing checked means the row under the cursor. */
export function chooseRows<Source extends Row>(
  title: string,
  rows: readonly Source[],
  chosen: (rows: Source[]) => void,
): Dialog {
  return list(title, "letters mark · * all · Enter takes · Esc", rows, (options) => {
    const checklist: Checklist<Shown<Source>> = new Checklist({
      ...options,
      onSubmit: (checked) =>
        chosen(checked.length > 0 ? checked.map(({ source }) => source) : [rows[checklist.cursor]]),
    });
    return checklist;
  });
}

/** Shows markup, with a row of buttons under it if there are any. */
export function showText(
  title: string,
  text: string,
  buttons: Record<string, () => void> = {},
): Dialog {
  return (size) => {
    const lines = layOut(parseMarkup(text), Math.min(size.width, 80) - 4);
    const row = Object.entries(buttons).map(([label, onPress]) =>
      new Button({ label, onPress, y: "bottom" })
    );
    const rowWidth = row.reduce((sum, button) => sum + button.width + 2, -2);
    const width = lines.reduce((most, line) => Math.max(most, line.length), rowWidth);
    const height = lines.length + (row.length > 0 ? 2 : 0);
    const footer = row.length > 0
      ? ""
      : height > size.height - 3
      ? "↑ ↓ scroll · Esc closes"
      : "Esc closes";
    const form = formFor(size, { width: width + 2, height }, title, footer);
    form.print(1, 0, text, { width: Math.max(1, form.width - 2) });
    let x = Math.max(0, form.width - rowWidth >> 1);
    for (const button of row) {
      form.place(button).x = x;
      x += button.width + 2;
    }
    return form;
  };
}

/** Asks for a line of text. */
export function askText(title: string, value: string, answered: (text: string) => void): Dialog {
  return (size) => {
    const form = formFor(size, { width: 60, height: 1 }, title, "Enter confirms · Esc cancels");
    form.place(
      new TextBox({
        width: form.width,
        value,
        onChange: (text) => value = text,
        onSubmit: answered,
      }),
    );
    return form;
  };
}
