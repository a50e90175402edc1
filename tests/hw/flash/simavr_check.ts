// `deno task test:simavr`: the commands against boards that start as real ones do.
import { expect, openLink } from "gridbench";
import { flashBoard } from "../../../hw/flash/flash_board.ts";
import { until } from "../../support/board.ts";
import { cli, scratchFolder } from "../../support/cli.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";
import { hexOf } from "./hex_text.ts";
import { simavr, startBoard } from "./simavr_board.ts";

const SCRIPT = `
import { scenario } from "gridbench";
scenario("click twice", async (bench) => {
  const board = await bench.board(), relay = board.relay(bench.param("pin", 7));
  relay.pulse("30ms");
  relay.pulse("30ms");
  console.log("It runs", board.firmware);
});`;

/** Runs the scenario, and gives the name of the firmware that it met. */
async function clickTwice(board, pin = 7, bit = "D7"): Promise<string | undefined> {
  const cwd = scratchFolder({ "click.ts": SCRIPT });
  const args = ["run", "click.ts", "--device", board.path, "--set", `pin=${pin}`];
  const { code, stdout, stderr } = await cli(args, { cwd });
  expect([code, code === 0 ? "" : stdout + stderr]).toEqual([0, ""]);
  expect(board.edges(bit)).toBe("1010");
  return /It runs (\S+)/.exec(stdout)?.[1];
}

const needs = [...simavr, standardFirmata];

for (
  const [name, bootloader, baud] of [["Uno", "Optiboot", 115_200], [
    "old Nano",
    "ATmegaBOOT",
    57_600,
  ]] as const
) {
  testWith(
    needs,
    `an ${name} connects with StandardFirmata, is flashed, and runs ours`,
    async () => {
      await using board = await startBoard(name, await standardFirmataHex());
      expect(await clickTwice(board)).toMatch(/^StandardFirmata/);
      const { code, stdout, stderr } = await cli(["flash", board.path, "--json"]);
      expect([code, stderr]).toEqual([0, ""]);
      expect(JSON.parse(stdout)).toMatchObject({
        chip: "ATmega328P",
        bootloader,
        baud,
        verified: true,
      });
      expect(await clickTwice(board)).toBe("gridbench");
      // Why a relay does not belong on pin 13: our firmware left it alone, and the bootloader did not.
      expect(board.edges("B5")).toBe(name === "Uno" ? "101010" : "10");
    },
  );
}

testWith(needs, "a Mega connects with StandardFirmata, for run and for serial", async () => {
  await using board = await startBoard("Mega", await standardFirmataHex("mega"));
  expect(await clickTwice(board, 12, "B6")).toMatch(/^StandardFirmata/);
  const { stdout, stderr } = await cli(["serial", board.path, "--duration", "0.5s", "--json"]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({ farEnd: expect.stringMatching(/^Standard/), lost: 0 });
});

testWith(needs, "this Mega is held in its bootloader by a host that speaks at once", async () => {
  await using board = await startBoard("Mega", await standardFirmataHex("mega"));
  const link = await openLink(board.path);
  await link.write(Uint8Array.of(0xf9));
  expect(await link.read(5).finally(() => link.close())).toHaveLength(0);
});

testWith(needs, "a blank Uno takes the user's own file", async () => {
  await using board = await startBoard("Uno");
  const { stdout } = await cli(["flash", board.path, await standardFirmataHex()]);
  expect(stdout).toMatch(/StandardFirmata\.hex to .*\n[\d,]+ bytes written and verified/);
  expect(await clickTwice(board)).toMatch(/^StandardFirmata/);
});

testWith(needs, "a file that does not fit an old Nano leaves its sketch as it was", async () => {
  await using board = await startBoard("old Nano", await standardFirmataHex());
  const cwd = scratchFolder({ "big.hex": hexOf(new Uint8Array(30_721)) });
  const { code, stderr } = await cli(["flash", board.path, "big.hex"], { cwd });
  expect(stderr).toContain("it takes 30,721 bytes, and the bootloader leaves 30,720");
  expect(code).toBe(2);
  expect(await clickTwice(board)).toMatch(/^StandardFirmata/);
});

testWith(simavr, "another chip is refused by its signature", async () => {
  await using board = await startBoard("Diecimila");
  const { code, stderr } = await cli(["flash", board.path, "--baud", "19200"]);
  expect(stderr).toContain("its chip is an ATmega168 (signature 1E 94 06)");
  expect(code).toBe(3);
});

testWith(needs, "after an interrupted flash no half program runs, and the next works", async () => {
  await using board = await startBoard("Uno", await standardFirmataHex());
  const stop = new AbortController(), onProgress = (share) => share > 0.1 && stop.abort();
  expect(await flashBoard(board.path, { signal: stop.signal, onProgress }))
    .toMatchObject({ verified: false });
  const link = await openLink(board.path);
  await until(() => board.edges("B5") === "101010");
  expect(await link.read(2).finally(() => link.close())).toHaveLength(0);
  expect([board.edges("B5"), board.edges("D7")]).toEqual(["101010", ""]);
  expect(await flashBoard(board.path)).toMatchObject({ verified: true });
});
