import { expect, Panel, WindowPanel } from "gridbench";

const rowsOf = (panel) => panel.render().toText().split("\n").slice(0, -1);

function filled(glyph, options) {
  const panel = new Panel(options);
  panel.fill({ glyph });
  return panel;
}

Deno.test("sub-consoles are drawn by order, clipped, and leave the parent's cells alone", () => {
  const root = filled(".", { width: 5, height: 1 });
  const top = root.add(filled("a", { x: 1, width: 2, height: 1, order: 1 }));
  const low = root.add(filled("b", { x: 2, width: 2, height: 1 }));
  low.add(filled("c", { x: 1, width: 9, height: 9 }));
  expect(rowsOf(root)).toEqual([".aac."]);
  top.order = -1;
  expect(rowsOf(root)).toEqual([".abc."]);
  top.visible = false;
  low.x = "right";
  expect(rowsOf(root)).toEqual(["...bc"]);
  root.remove(low);
  expect(rowsOf(root)).toEqual(["....."]);
});

Deno.test("a panel cannot hold itself", () => {
  const outer = new Panel({ width: 1, height: 1 }),
    inner = outer.add(new Panel({ width: 1, height: 1 }));
  expect(() => inner.add(outer)).toThrow("to itself");
});

Deno.test("a window shows its content through a border, and scrolls no further than that goes", () => {
  const window = new WindowPanel({
    width: 9,
    height: 4,
    title: "Log",
    content: { width: 8, height: 5 },
  });
  window.print(0, 0, "one\ntwo\nthree\nfour\nfive");
  expect(rowsOf(window)).toEqual(["┌─ Log ─┐", "│one    █", "│two    │", "└───────┘"]);
  expect(window.handle({ type: "key", key: "up" })).toBe(false);
  window.handle({ type: "key", key: "pagedown" });
  expect(window.scroll).toEqual({ x: 0, y: 2 });
  window.scrollBy(50, 50);
  expect(rowsOf(window).slice(1, 3)).toEqual(["│our    │", "│ive    █"]);
});

Deno.test("the wheel scrolls only the window under the pointer", () => {
  const root = new Panel({ width: 10, height: 3 });
  const windows = [0, 5].map((x) =>
    root.add(new WindowPanel({ x, width: 5, height: 3, content: { height: 9 } }))
  );
  root.handle({ type: "mouse", action: "wheel-down", button: "none", x: 2, y: 1 });
  expect(windows.map(({ scroll }) => scroll.y)).toEqual([1, 0]);
});
