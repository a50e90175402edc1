// Expected values are from the datasheets of the MPU-6050, TMP102, HC-SR04 and SSD1306.
import { expect, hcSr04, registerMap, ssd1306 } from "gridbench";
import { cycles, firmwareTest } from "../on_bench.ts";

const read = (device, count) => Array.from({ length: count }, (_, index) => device.read(index));
const write = (device, ...bytes) => device.write(Uint8Array.from(bytes));

Deno.test("byte registers are read and written in bursts", () => {
  const writes = [];
  const chip = registerMap({ 0x3b: 0x40, 0x3c: () => -2 }, {
    onWrite: (...one) => writes.push(one),
  });
  write(chip, 0x3b);
  expect(read(chip, 3)).toEqual([0x40, 0xfe, 0]);
  write(chip, 0x6b, 1, 2);
  expect([writes, chip.get(0x6c)]).toEqual([[[0x6b, 1], [0x6c, 2]], 2]);
  expect([[], [0xbb], [0xbb, 0]].map(chip.spi.read)).toEqual([0, 0x40, 0xfe]);
  expect(() => chip.set(1, 256)).toThrow("from -128 to 255");
});

Deno.test("a word register goes highest byte first, and the pointer stays on it", () => {
  // −25 °C is 0xe70 in the top twelve bits.
  const chip = registerMap({ 0: -25 * 256, 1: 0x60a0 }, { bytesEach: 2 });
  expect([read(chip, 2), read(chip, 2)]).toEqual([[0xe7, 0], [0xe7, 0]]);
  write(chip, 3, 0x50, 0x10);
  expect([chip.get(3), read(chip, 2)]).toEqual([0x5010, [0x50, 0x10]]);
});

firmwareTest(
  "an HC-SR04 answers a trigger of 10 µs with 58 µs a centimetre, and ignores a shorter one",
  `int main(void) {
    DDRD = 0x10;
    for (;;) {
      PORTD = 0x10; _delay_us(5); PORTD = 0; _delay_ms(1);
      PORTD = 0x10; _delay_us(10); PORTD = 0; _delay_ms(60);
    }
  }`,
  async (uno) => {
    const sensor = hcSr04(uno, { trigger: 4, echo: 5 }), lengths = [];
    for (const centimetres of [100, 2, 500]) {
      sensor.centimetres = centimetres;
      const rose = await uno.pin(5).edge("rising");
      lengths.push(cycles(await uno.pin(5).edge("falling") - rose) / 16);
    }
    expect([lengths, sensor.measurements]).toEqual([[5800, 116, 38_000], 3]);
  },
);

function display(...commands) {
  const screen = ssd1306();
  write(screen, 0, 0x8d, 0x14, 0xaf, ...commands);
  const lit = () => [...screen.pixels].flatMap((on, at) => on ? [[at % 128, at >> 7]] : []);
  return { screen, lit };
}
const UPRIGHT = [0xa1, 0xc8];

Deno.test("an SSD1306's pointer moves as each addressing mode says", () => {
  const window = [0x21, 10, 11, 0x22, 1, 2];
  for (
    const [commands, expected] of [
      [[0x20, 0, ...window], [[10, 8], [11, 9], [10, 18]]],
      [[0x20, 1, ...window], [[10, 8], [11, 10], [10, 17]]],
      [[0xb2, 0x05, 0x13], [[53, 16], [54, 17], [55, 18]]],
    ]
  ) {
    const { screen, lit } = display(...UPRIGHT, ...commands);
    write(screen, 0x40, 1, 2, 4);
    expect(lit()).toEqual(expected);
  }
});

Deno.test("an SSD1306 turns, shifts and inverts its picture, and is dark without its pump", () => {
  const { screen, lit } = display();
  write(screen, 0xc0, 1, 0x80, 0xa1);
  expect(lit()).toEqual([[127, 63]]);
  write(screen, 0, 0xc8, 0x41);
  expect(lit()).toEqual([[127, 63]]);
  write(screen, 0, 0xd3);
  write(screen, 0, 3);
  expect(lit()).toEqual([[127, 60]]);
  expect(screen.toText().split("\n")[31].slice(-3)).toBe(" ▀│");
  write(screen, 0, 0xa7);
  expect(lit()).toHaveLength(128 * 64 - 1);
  write(screen, 0, 0x8d, 0x10);
  expect([lit(), screen.toText().split("\n").at(-1)]).toEqual([[], "The charge pump is off."]);
});

Deno.test("a panel of 32 rows shows the first four pages", () => {
  const screen = ssd1306({ height: 32 });
  write(screen, 0, 0x8d, 0x14, 0xaf, 0xa8, 31, ...UPRIGHT, 0xb3);
  write(screen, 0x40, 0x80);
  expect([screen.pixels.length, screen.pixels.indexOf(1)]).toEqual([4096, 31 * 128]);
});
