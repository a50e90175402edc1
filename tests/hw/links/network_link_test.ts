import { join } from "@std/path";
import * as fc from "fast-check";
import { benchmarkLink, DeviceError, expect, openLink, UsageError } from "gridbench";
import { emulateOnTerminal } from "../../../hw/emulator/terminal_bridge.ts";
import { sleep, wallClock } from "../../../hw/links/clock.ts";
import { DEFAULT_LINE } from "../../../hw/links/line.ts";
import { parseAddress } from "../../../hw/links/network_link.ts";
import { escape, portCommands, TelnetReader } from "../../../hw/links/rfc2217.ts";
import { scratchFolder } from "../../support/cli.ts";
import { onPath, ROOT, testWith, tool } from "../../support/tools.ts";
import { ALL_BYTES, readExactly, stty, terminalPair } from "./terminal_pair.ts";

const listen = () => Deno.listen({ hostname: "127.0.0.1", port: 0 });

/** Debian's ser2net in front of a port, on loopback. */
function ser2net(path: string, scheme: "tcp" | "rfc2217") {
  const free = listen(), { port } = free.addr;
  free.close();
  const accepter = `${scheme === "tcp" ? "" : "telnet(rfc2217),"}tcp,127.0.0.1,${port}`;
  const config =
    `connection: &port\n  accepter: ${accepter}\n  connector: serialdev,${path},57600n81,local,nobreak\n`;
  const args = ["-n", "-u", "-c", join(scratchFolder({ "ser2net.yaml": config }), "ser2net.yaml")];
  const server = new Deno.Command(onPath("ser2net")!, { args, stdout: "null", stderr: "null" })
    .spawn();
  return {
    async open(options = {}) {
      for (let tries = 0;; tries++) {
        try {
          return await openLink(`${scheme}://127.0.0.1:${port}`, options);
        } catch (error) {
          if (!error.message.includes("was refused") || tries > 200) throw error;
          await sleep(wallClock, 0.1);
        }
      }
    },
    async [Symbol.asyncDispose]() {
      server.kill("SIGKILL");
      await server.status;
    },
  };
}

for (const scheme of ["tcp", "rfc2217"] as const) {
  testWith(tool("ser2net"), `${scheme}:// carries every byte value through ser2net`, async () => {
    await using pair = terminalPair();
    await using bridge = ser2net(pair.path, scheme);
    const link = await bridge.open();
    await link.write(ALL_BYTES);
    expect(await readExactly(pair.far, 256)).toEqual([...ALL_BYTES]);
    await pair.far.write(ALL_BYTES);
    expect(await readExactly(link, 256)).toEqual([...ALL_BYTES]);
    link.heartbeat!(0xff, 0.01);
    expect((await readExactly(pair.far, 3)).slice(0, 3)).toEqual([0xff, 0xff, 0xff]);
    await link.close();
  });
}

testWith(tool("ser2net"), "rfc2217:// sets the far port's line", async () => {
  await using pair = terminalPair();
  await using bridge = ser2net(pair.path, "rfc2217");
  const link = await bridge.open({ baud: 115_200, stopBits: 2 });
  expect(await stty(pair.path)).toMatch(/speed 115200 baud.* cstopb /);
  await link.configure({ baud: 9600, stopBits: 1 });
  expect(await stty(pair.path)).toMatch(/speed 9600 baud.* -cstopb /);
  await link.close();
});

testWith(tool("ser2net"), "a board's rate can be switched by rfc2217://, not tcp://", async () => {
  await using board = await emulateOnTerminal();
  const options = { mode: "receive", baud: 115_200, bytes: 500 } as const;
  {
    await using bridge = ser2net(board.path, "rfc2217");
    const link = await bridge.open();
    expect(await benchmarkLink(link, options).finally(() => link.close()))
      .toMatchObject({ clock: "wall", actualBaud: 117_647, bytesReceived: 500, corrupted: 0 });
  }
  await using bridge = ser2net(board.path, "tcp");
  const link = await bridge.open();
  await expect(benchmarkLink(link, options).finally(() => link.close())).rejects.toThrow("rfc2217");
});

Deno.test("a bridge's last bytes are read before its closing is reported", async () => {
  using server = listen();
  const [link, peer] = await Promise.all([
    openLink(`tcp://127.0.0.1:${server.addr.port}`),
    server.accept(),
  ]);
  await peer.write(Uint8Array.of(1, 2));
  peer.close();
  expect(await readExactly(link, 2)).toEqual([1, 2]);
  await expect(link.read(30)).rejects.toThrow("closed the connection");
  await expect(link.write(ALL_BYTES)).rejects.toThrow(DeviceError);
  await link.close();
});

Deno.test("a busy script's heartbeat and last write arrive, and do not keep it alive", async () => {
  using server = listen();
  const flag = join(scratchFolder(), "heard");
  const script = `
    import { existsSync } from "node:fs";
    import { openLink } from ${JSON.stringify(import.meta.resolve("../../../hw/open_link.ts"))};
    const link = await openLink("tcp://127.0.0.1:${server.addr.port}");
    link.heartbeat(0xfe, 0.01);
    const nap = new Int32Array(new SharedArrayBuffer(4));
    while (!existsSync(${JSON.stringify(flag)})) Atomics.wait(nap, 0, 0, 10);
    addEventListener("beforeunload", () => void link.write(Uint8Array.of(1)), { once: true });`;
  const child = new Deno.Command(Deno.execPath(), { args: ["eval", script], cwd: ROOT }).spawn();
  const heard: number[] = [];
  for await (const chunk of (await server.accept()).readable) {
    if (heard.push(...chunk) >= 3) Deno.writeTextFileSync(flag, "");
  }
  expect((await child.status).code).toBe(0);
  expect(heard.join()).toMatch(/^(254,){3,}1(,254)*$/);
});

Deno.test("a refused connection, and a server without RFC 2217, are named", async () => {
  const server = listen(), address = `127.0.0.1:${server.addr.port}`;
  const refusal = openLink(`rfc2217://${address}`).catch((error) => error);
  const peer = await server.accept();
  await peer.write(Uint8Array.of(255, 254, 44)); // IAC DONT COM-PORT-OPTION
  await peer.readable.pipeTo(new WritableStream());
  expect((await refusal).message).toMatch(/does not speak RFC 2217\nUse tcp:/);
  server.close();
  await expect(openLink(`tcp://${address}`)).rejects.toThrow("connection was refused");
});

Deno.test("an address needs a known scheme, a host and a port", () => {
  expect(parseAddress("RFC2217://[::1]:2217/")).toEqual({ host: "::1", port: 2217, telnet: true });
  for (const bad of ["tcp://pi", "tcp://:80", "tcp://pi:0", "tcp://pi:65536", "http://pi:80"]) {
    expect(() => parseAddress(bad)).toThrow(UsageError);
  }
});

Deno.test("port commands have RFC 2217's bytes, with 0xFF doubled", () => {
  const changes = { baud: 0x01_00_ff, parity: "even", dtr: false, rtscts: true } as const;
  expect(portCommands({ ...DEFAULT_LINE, ...changes }, DEFAULT_LINE).map(({ bytes }) => [...bytes]))
    .toEqual(
      [[1, 0, 1, 0, 255, 255], [3, 3], [5, 3], [5, 9]].map((
        body,
      ) => [255, 250, 44, ...body, 255, 240]),
    );
});

Deno.test("Telnet commands are taken out of the data, wherever it is cut", () => {
  const notice = [255, 250, 44, 107, 255, 255, 255, 240, 255, 253, 24];
  const data = fc.array(fc.oneof(fc.constant(255), fc.nat(255))).map((all) => Uint8Array.from(all));
  fc.assert(
    fc.property(data, data, fc.nat(40), data, (first, second, cut, junk) => {
      const replies: number[] = [], reader = new TelnetReader((bytes) => replies.push(...bytes));
      const wire = Uint8Array.of(...escape(first), ...notice, ...escape(second));
      expect([...reader.push(wire.subarray(0, cut)), ...reader.push(wire.subarray(cut))])
        .toEqual([...first, ...second]);
      expect(replies).toEqual([255, 252, 24]);
      expect(reader.push(junk).length).toBeLessThanOrEqual(junk.length);
    }),
    { seed: 5, numRuns: 200 },
  );
});

testWith(tool("ser2net"), "rfc2217:// leaves 1,200 baud before it closes a used port", async () => {
  await using pair = terminalPair();
  await using bridge = ser2net(pair.path, "rfc2217");
  const first = await bridge.open(), port = Number(first.name.split(":").at(-1));
  await first.close();
  // The bridge restores the port's settings at a close, so what it is told is watched on the way.
  using tap = listen();
  const told = [];
  const tapping = tap.accept().then(async (client) => {
    const server = await Deno.connect({ hostname: "127.0.0.1", port });
    const answering = server.readable.pipeTo(client.writable).catch(() => {});
    try {
      for await (const bytes of client.readable) {
        told.push(...bytes);
        await server.write(bytes);
      }
    } catch { /* The link has closed. */ }
    await server.closeWrite();
    await answering;
  });
  const link = await openLink(`rfc2217://127.0.0.1:${tap.addr.port}`, { baud: 1200 });
  await link.write(Uint8Array.of(1));
  await link.close();
  await tapping;
  // IAC SB COM-PORT-OPTION SET-BAUDRATE, 9,600 in four bytes, IAC SE.
  expect(told.slice(-10)).toEqual([255, 250, 44, 1, 0, 0, 0x25, 0x80, 255, 240]);
});
