import { coneOfView, expect, gridFrom, LightMap } from "gridbench";

const open = gridFrom(5, 5, () => true), middle = { x: 2, y: 2 };

function seen(grid, cone) {
  const rows = Array.from({ length: 5 }, () => [..."....."]);
  coneOfView(grid, middle, 9, cone, (x, y) => rows[y][x] = "*");
  return rows.map((row) => row.join(""));
}

Deno.test("a cone takes in its edges, in any direction, and walls still hide", () => {
  expect(seen(open, { facing: "north" })).toEqual(["*****", ".***.", "..*..", ".....", "....."]);
  expect(seen(open, { facing: { x: 4, y: 4 } })).toEqual([
    ".....",
    ".....",
    "..***",
    "..***",
    "..***",
  ]);
  expect(seen(open, { facing: "west", degrees: 180 })).toEqual(Array(5).fill("***.."));
  expect(seen(open, { facing: "west", degrees: 360 })).toEqual(Array(5).fill("*****"));
  const walled = gridFrom(5, 5, (x) => x !== 3);
  expect(seen(walled, { facing: "east", degrees: 0 })[2]).toBe("..**.");
  expect(() => seen(open, { facing: middle })).toThrow("another cell than the origin");
});

Deno.test("lights fade evenly, add up to white at most, and stop at walls", () => {
  const row = gridFrom(7, 1, (x) => x !== 5);
  const lights = new LightMap(row, [
    { x: 0, y: 0, colour: "#c80000", radius: 3 },
    { x: 3, y: 0, colour: "#f000c8", radius: 3 },
  ]);
  // A light of radius 3 loses a quarter with each cell.
  const rgb = (red, blue) => red << 16 | blue;
  expect([0, 1, 3, 5, 6].map((x) => lights.colourAt(x, 0)))
    .toEqual([rgb(255, 50), rgb(255, 100), rgb(255, 200), rgb(120, 100), 0]);
  expect(lights.colourAt(4, 0)).toBe(rgb(180, 150));
});
