// What needs no bootloader. `simavr_check.ts` has the real ones.
import { join } from "@std/path";
import { expect } from "gridbench";
import { readIntelHex } from "../../../hw/emulator/intel_hex.ts";
import { flashBoard } from "../../../hw/flash/flash_board.ts";
import { writeProgram } from "../../../hw/flash/write_program.ts";
import { scratchFolder } from "../../support/cli.ts";
import { hexOf } from "./hex_text.ts";

/** A chip that is full of zeros, and whose byte at `stuck` cannot be written. */
function chip(stuck = -1) {
  const flash = new Uint8Array(32_768);
  return {
    flash,
    link: { name: "board" },
    writePage(address, bytes) {
      flash.set(bytes, address);
      flash[stuck] = 0;
    },
    readPage: (address, length) => flash.slice(address, address + length),
  };
}

const programOf = (bytes) => ({ name: "a.hex", ...readIntelHex(hexOf(bytes), 32_768, "a.hex") });
const BYTES = new Uint8Array(600).fill(0xff).fill(7, 0, 300);

Deno.test("a program is written whole, with the 0xFF bytes at its end", async () => {
  const board = chip(), shares = [];
  await writeProgram(board, programOf(BYTES), { onProgress: (share) => shares.push(share) });
  expect(board.flash.subarray(0, 600)).toEqual(BYTES);
  expect([shares.length, shares.at(-1)]).toEqual([6, 1]);
});

Deno.test("a byte that reads back wrong is named, and the chip is left standing still", async () => {
  const board = chip(0x123);
  await expect(writeProgram(board, programOf(BYTES))).rejects.toThrow("0x123 reads back wrong");
  // The AVR instruction set's RJMP is 1100 kkkk kkkk kkkk, here with k = -1.
  expect([...board.flash.subarray(0, 2)]).toEqual([0xff, 0xcf]);
});

Deno.test("a file that is no sketch for an Uno is refused before the port is opened", async () => {
  const folder = scratchFolder({
    "big.hex": hexOf(new Uint8Array(32_257)),
    "mega.hex": hexOf(new Uint8Array(40_000)),
    "loader.hex": hexOf(new Uint8Array(100), 0x7800),
    "cut.hex": hexOf(BYTES).slice(0, -12),
  });
  const refusal = (file) =>
    flashBoard(join(folder, "no port"), { file: join(folder, file) }).catch((e) => e.message);
  expect(await refusal("big.hex")).toContain("32,257 bytes, and the bootloader leaves 32,256");
  expect(await refusal("mega.hex")).toContain("beyond the chip's 32768 bytes");
  expect(await refusal("loader.hex")).toContain("no code at address 0");
  expect(await refusal("cut.hex")).toContain("cut off");
  await expect(flashBoard("uno")).rejects.toThrow("uno:FILE.hex");
});
