import { Button, Checklist, expect, Form, Menu, Panel, TextBox } from "gridbench";

const press = (target, ...keys) => keys.forEach((key) => target.handle({ type: "key", key }));
const click = (target, x, y) =>
  target.handle({ type: "mouse", action: "press", button: "left", x, y });
const rowsOf = (form) =>
  form.render().toText().split("\n").slice(0, -1).map((row) => row.trimEnd());
const bareForm = (width, height) => new Form({ width, height, border: "none" });

Deno.test("Tab moves the focus round, and keys go only to the widget that has it", () => {
  const form = bareForm(12, 2), pressed = [];
  const name = form.place(new TextBox({ width: 8 }));
  form.place(new Button({ y: 1, label: "OK", onPress: () => pressed.push(name.value) }));
  press(form, "a", " ", "b", "tab", "x", "enter");
  expect(rowsOf(form)).toEqual(["a b", "[>OK<]"]);
  press(form, "tab", "c", "shift+tab", " ");
  expect(pressed).toEqual(["a b", "a bc"]);
});

Deno.test("a click finds its widget through the panel's place, the border and the scroll", () => {
  const root = new Panel({ width: 20, height: 9 }), pressed = [];
  const form = root.add(
    new Form({ x: "right", y: 3, width: 10, height: 4, content: { height: 8 } }),
  );
  const [, far] = [0, 7].map((y) =>
    form.place(new Button({ y, label: "Go", onPress: () => pressed.push(y) }))
  );
  form.focus(far);
  expect(form.scroll.y).toBe(6);
  for (const [x, y] of [[10, 5], [11, 4], [17, 5], [11, 5]]) click(root, x, y);
  expect(pressed).toEqual([7]);
});

Deno.test("a text box edits at its caret, up to its length", () => {
  const changes = [], submitted = [];
  const box = new TextBox({
    width: 9,
    value: "a😀c",
    maxLength: 4,
    onChange: (v) => changes.push(v),
    onSubmit: (v) => submitted.push(v),
  });
  press(box, "left", "backspace", "x", "y", "z", "home", "backspace", "delete", "f1", "enter");
  expect(changes).toEqual(["ac", "axc", "axyc", "xyc"]);
  expect(submitted).toEqual(["xyc"]);
});

Deno.test("a text box scrolls to its caret, and a click places that", () => {
  const form = bareForm(5, 1), box = form.place(new TextBox({ width: 5, value: "ab日本cd" }));
  expect(rowsOf(form)).toEqual(["本cd_"]);
  click(form, 2, 0);
  press(form, "!");
  expect(box.value).toBe("ab日本!cd");
});

Deno.test("a menu selects by cursor, letter or click, and scrolls", () => {
  const form = bareForm(12, 2), chosen = [];
  form.place(
    new Menu({
      items: ["one", "two", "three"],
      height: 2,
      letters: true,
      onSelect: (item) => chosen.push(item),
    }),
  );
  press(form, "down", "down", "down");
  expect(rowsOf(form)).toEqual(["  b two   ↑", "> c three"]);
  press(form, "enter");
  click(form, 3, 0);
  press(form, "a", "d");
  expect(chosen).toEqual(["three", "two", "one"]);
});

Deno.test("a checklist toggles items, and submits those that are checked", () => {
  const form = bareForm(14, 3), submitted = [];
  form.place(
    new Checklist({
      items: ["a", "b", "c"],
      checked: [2],
      onSubmit: (items) => submitted.push(items),
    }),
  );
  press(form, " ", "down", " ", " ", "enter");
  expect(rowsOf(form)).toEqual(["  [x] a", "> [ ] b", "  [x] c"]);
  press(form, "*", "enter", "*", "enter");
  expect(submitted).toEqual([["a", "c"], ["a", "b", "c"], []]);
});

Deno.test("labels and titles are never markup", () => {
  const form = new Form({ width: 18, height: 3, title: "[[b:red]]" });
  form.place(new Menu({ items: [{ glyph: "%", label: "[[f:nope]]" }] }));
  expect(rowsOf(form).slice(0, 2)).toEqual(["┌─ [[b:red]] ────┐", "│> % [[f:nope]]  │"]);
});

Deno.test("a widget refuses what it does not know", () => {
  expect(() => new Button({ label: "OK", onClick() {} })).toThrow('option "onClick"');
  expect(() => new TextBox({ width: NaN })).toThrow("NaN");
  expect(() => new Checklist({ items: ["a"], checked: [1] })).toThrow("the list has 1");
  expect(() => new Form({ width: 9, height: 3, border: "dubble" })).toThrow(
    'Did you mean "double"?',
  );
});
