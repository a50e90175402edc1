// COM ports, judged at their far ends.
import { expect } from "gridbench";
import { ALL_BYTES, readExactly, stty } from "../hw/links/terminal_pair.ts";
import { until } from "../support/board.ts";
import { readUntil } from "../support/cli.ts";
import { pluggedEcho, pluggedWire } from "./far_ends.ts";
import { CHECKOUT, type Checks, DENO, finish, GRIDBENCH, type Wine } from "./wine.ts";

/** Starts a script in which `turn()` waits for the test's `goOn()`. */
async function startScript(wine: Wine, body: string) {
  await wine.write({
    "link.ts": `import { openLink } from "gridbench";
      const turn = () => Deno.stdin.read(new Uint8Array(1));
      const tell = (promise) => promise.then(() => "done", (error) => error.message).then(console.log);
      ${body}`,
  });
  const child = wine.spawn([DENO, "run", "-A", "--config", `${CHECKOUT}\\deno.json`, "link.ts"]);
  async function goOn() {
    const writer = child.stdin.getWriter();
    await writer.write(Uint8Array.of(10));
    writer.releaseLock();
  }
  return { child, goOn };
}

export const portChecks: Checks = {
  async "serial COM1 verifies a megabyte, which the far end counts too"(wine) {
    await using wire = pluggedEcho(wine);
    const { code, stdout } = await wine.run(
      [...GRIDBENCH, "serial", "COM1", "--bytes", "1000000", "--json"],
    );
    const whole = { bytesReceived: 1e6, lost: 0, corrupted: 0, extra: 0 };
    expect([code, JSON.parse(stdout)]).toMatchObject([0, whole]);
    expect(wire.echoed).toBeGreaterThan(1e6);
  },

  async "each spelling of a port opens it, with its settings, and every byte value passes"(wine) {
    await using wire = pluggedWire(wine, "COM12");
    const { child, goOn } = await startScript(
      wine,
      String.raw`await (await openLink("com12")).close();
      const link = await openLink("\\\\.\\COM12", { baud: 115200, stopBits: 2, rtscts: true });
      await tell(openLink("COM12"));
      await turn();
      await link.configure({ baud: 1200, stopBits: 1, rtscts: false });
      for (let count = 0; count < 256;) {
        const bytes = await link.read(60, undefined, new Uint8Array(7));
        count += bytes.length;
        await link.write(bytes);
      }
      await turn();
      await link.close();`,
    );
    await readUntil(child.stdout, /Cannot open COM12: it is in use by this script/);
    expect(await stty(wire.path)).toMatch(/speed 115200 .* cstopb .* crtscts /);
    await wire.far.write(ALL_BYTES);
    await goOn();
    expect(await readExactly(wire.far, 256)).toEqual([...ALL_BYTES]);
    expect(await stty(wire.path)).toMatch(/speed 1200 .* -cstopb .* -crtscts /);
    await goOn();
    expect(await finish(child)).toMatchObject({ code: 0, stderr: "" });
    // Closing at 1,200 baud would start a Leonardo's bootloader.
    expect(await stty(wire.path)).toMatch(/speed 9600 /);
  },

  async "writes and the heartbeat leave while the script never yields, and at its exit"(wine) {
    await using wire = pluggedWire(wine);
    const { child, goOn } = await startScript(
      wine,
      `const link = await openLink("COM1");
      for (const byte of [1, 2, 3]) link.write(Uint8Array.of(byte));
      const stop = link.heartbeat(0xf7, 0.01);
      Deno.stdin.readSync(new Uint8Array(1));
      stop();
      link.write(new Uint8Array(8000).fill(4));
      Deno.exit(9);`,
    );
    const got: number[] = [], count = (value) => got.filter((byte) => byte === value).length;
    while (count(0xf7) < 10) got.push(...await readExactly(wire.far, 1));
    expect(got.filter((byte) => byte !== 0xf7)).toEqual([1, 2, 3]);
    await goOn();
    while (count(4) < 8000) got.push(...await readExactly(wire.far, 1));
    expect((await finish(child)).code).toBe(9);
  },

  async "a port that takes no more bytes still closes, and opens again"(wine) {
    await using _wire = pluggedWire(wine);
    const { child } = await startScript(
      wine,
      `const link = await openLink("COM1");
      const written = tell(link.write(new Uint8Array(1e6)));
      await link.close();
      await written;
      await tell(openLink("COM1"));`,
    );
    expect(await finish(child))
      .toEqual({ code: 0, stdout: "Cannot use COM1: it is closed\ndone\n", stderr: "" });
  },

  async "what a stuck port has not sent is counted and dropped, and the next byte follows"(wine) {
    await using wire = pluggedWire(wine);
    const { child, goOn } = await startScript(
      wine,
      `const link = await openLink("COM1");
      link.write(new Uint8Array(1e6));
      await link.read(1);
      console.log("dropped", link.discardUnsent());
      await link.write(Uint8Array.of(1));
      await turn();`,
    );
    const [, dropped] = await readUntil(child.stdout, /dropped (\d+)\s/);
    expect(Number(dropped)).toBeGreaterThan(500_000);
    const got: number[] = [];
    while (got.at(-1) !== 1) got.push(...await readExactly(wire.far, 1));
    expect(got.length - 1 + Number(dropped)).toBe(1e6);
    await goOn();
    expect((await finish(child)).code).toBe(0);
  },

  async "a port that is unplugged during serial ends it with exit code 3"(wine) {
    await using wire = pluggedEcho(wine);
    const running = wine.run([...GRIDBENCH, "serial", "COM1", "--duration", "5min"]);
    await until(() => wire.echoed > 100_000);
    await wire.far.close();
    const { code, stdout, stderr } = await running;
    expect([code, stdout + stderr]).toEqual([
      3,
      expect.stringContaining("Lost COM1: it was unplugged"),
    ]);
  },
};
