import { join } from "@std/path";
import { benchmarkLink, DeviceError, expect, openLink, UsageError } from "gridbench";
import { checkDenoVersion } from "../../../base/deno_version.ts";
import { interferenceNotes } from "../../../hw/link_bench/diagnoses.ts";
import { patternAt } from "../../../hw/link_bench/pattern.ts";
import { waitUntilReady } from "../../../hw/links/descriptor_link.ts";
import { gatherFlood } from "../../../hw/links/flood.ts";
import { ioctl, POLLIN } from "../../../hw/links/libc.ts";
import { DEFAULT_LINE } from "../../../hw/links/line.ts";
import { busyError, permissionError } from "../../../hw/links/port_problems.ts";
import { SerialPort } from "../../../hw/links/serial_port.ts";
import { controlFlags } from "../../../hw/links/termios.ts";
import { Bench } from "../../../runner/bench.ts";
import { altered } from "../../support/board.ts";
import { readUntil, scratchFolder } from "../../support/cli.ts";
import { testWith, tool, unix } from "../../support/tools.ts";
import { ALL_BYTES, readExactly, stty, terminalPair } from "./terminal_pair.ts";

/** Linux's TCGETS2, whose last word is the rate as a plain number. */
function baudOf(fd: number): number {
  const termios = new Int32Array(11);
  ioctl(fd, 0x802c542a, termios);
  return termios[10];
}

testWith(unix, "every byte value passes unchanged, both ways", async () => {
  await using pair = terminalPair();
  const link = await openLink(pair.path);
  await link.write(ALL_BYTES);
  await pair.far.write(ALL_BYTES);
  expect(await readExactly(pair.far, 256)).toEqual([...ALL_BYTES]);
  expect(await readExactly(link, 256)).toEqual([...ALL_BYTES]);
  await link.close();
});

testWith(unix, "any baud rate reaches the port, at opening and later", async () => {
  await using pair = terminalPair();
  const link = await openLink(pair.path, { baud: "250k" });
  expect(baudOf(pair.far.fd)).toBe(250_000);
  for (const baud of [2e6, 9600, 31_250]) {
    await link.configure({ baud });
    await link.configure({ stopBits: baud === 9600 ? 1 : 2 });
    expect([baudOf(pair.far.fd), link.line.baud]).toEqual([baud, baud]);
  }
  await link.close();
});

testWith(
  unix,
  "stop bits, parity and RTS/CTS reach the port, and a change keeps unread bytes",
  async () => {
    await using pair = terminalPair();
    const link = await openLink(pair.path, {
      stopBits: 2,
      parity: "odd",
      rtscts: true,
      dtr: false,
    });
    expect(await stty(pair.path)).toMatch(/ parodd .* cstopb .* crtscts .* -icrnl -ixon /);
    await pair.far.write(Uint8Array.of(7));
    await link.configure({ stopBits: 1, parity: "none", rtscts: false });
    expect(await stty(pair.path)).toMatch(/ -parodd .* -cstopb .* -crtscts /);
    expect(await readExactly(link, 1)).toEqual([7]);
    await link.close();
  },
);

Deno.test("data bits and parity, which a pseudo-terminal drops, have termbits.h's values", () => {
  const [B9600, CS7, CS8, CREAD, PARENB] = [0o15, 0o40, 0o60, 0o200, 0o400];
  expect(controlFlags(B9600 | CS8 | CREAD, { ...DEFAULT_LINE, dataBits: 7, parity: "even" }))
    .toBe(B9600 | CS7 | CREAD | PARENB);
  expect(controlFlags(CS7 | PARENB, DEFAULT_LINE)).toBe(CS8);
});

testWith(
  unix,
  "a second opening is refused, and leaves the first one's settings alone",
  async () => {
    await using pair = terminalPair();
    const link = await openLink(pair.path, { stopBits: 2 });
    await expect(openLink(pair.path)).rejects.toThrow("in use by this script");
    expect(await stty(pair.path)).toContain(" cstopb ");
    await link.close();
  },
);

testWith(tool("flock", "util-linux"), "a busy port's holder is named", async () => {
  await using pair = terminalPair();
  const args = ["--no-fork", pair.path, "sh", "-c", "echo held; read line"];
  const holder = new Deno.Command("flock", { args, stdin: "piped", stdout: "piped" }).spawn();
  await readUntil(holder.stdout, /held/);
  await expect(openLink(pair.path)).rejects.toThrow(`in use by sh (pid ${holder.pid})`);
  expect(interferenceNotes(pair.path, "").join()).toContain(`also open in sh (pid ${holder.pid})`);
  await holder.stdin.close();
  await Promise.all([holder.status, holder.stdout.cancel()]);
  const modemManager = { pid: 7, name: "ModemManager", ownsTerminal: false };
  expect(busyError(pair.path, [modemManager]).message).toContain("ID_MM_DEVICE_IGNORE");
});

testWith(unix, "no permission names the device's group", async () => {
  await using pair = terminalPair();
  // Root may open anything, so the message is made directly. Pseudo-terminals belong to "tty".
  Deno.chmodSync(pair.path, 0o660);
  const { stdout } = await new Deno.Command("stat", { args: ["-c%G", pair.path] }).output();
  const group = new TextDecoder().decode(stdout).trim();
  expect(permissionError(pair.path).message)
    .toContain(group === "root" ? "udev rule" : `Add yourself to the "${group}" group`);
  Deno.chmodSync(pair.path, 0o600);
  expect(permissionError(pair.path).message).toContain("udev rule");
});

testWith(unix, "a close sends what is waiting, and a reopening loses no reply", async () => {
  await using pair = terminalPair();
  for (let round = 0; round < 5; round++) {
    const link = await openLink(pair.path);
    await pair.far.write(Uint8Array.of(round));
    expect(await readExactly(link, 1)).toEqual([round]);
    const listening = link.read(Infinity).catch((error) => error);
    const bytes = patternAt(round, 40_000);
    const written = [link.write(bytes), link.write(bytes), link.close()];
    expect(await readExactly(pair.far, 80_000)).toEqual([...bytes, ...bytes]);
    await Promise.all(written);
    expect((await listening).message).toContain("it is closed");
  }
});

testWith(
  unix,
  "a write and the heartbeat reach the far end while this thread never yields",
  async () => {
    await using pair = terminalPair();
    const link = await openLink(pair.path);
    link.write(Uint8Array.of(1));
    const stop = link.heartbeat!(0xfe, 0.01);
    const waiting = new Int32Array(1), nap = new Int32Array(new SharedArrayBuffer(4));
    const FIONREAD = 0x541b;
    for (let naps = 0; waiting[0] < 4 && naps < 3000; naps++) {
      Atomics.wait(nap, 0, 0, 10);
      ioctl(pair.far.fd, FIONREAD, waiting);
    }
    stop();
    await link.write(Uint8Array.of(2));
    const heard: number[] = [];
    while (!heard.includes(2)) heard.push(...await pair.far.read(30));
    heard.push(...await pair.far.read(0.05));
    expect(heard.join()).toMatch(/^1(,254){3,},2$/);
    await link.close();
  },
);

testWith(unix, "an unplugged port fails reads and writes as a device", async () => {
  const pair = terminalPair(), link = await openLink(pair.path);
  const reading = link.read(Infinity).catch((error) => error);
  await pair.far.close();
  expect((await reading).message).toContain("unplugged");
  await expect(link.write(ALL_BYTES)).rejects.toThrow(DeviceError);
  await link.close();
});

testWith(unix, "a port that takes no more bytes still closes", async () => {
  await using pair = terminalPair();
  const link = await openLink(pair.path);
  const written = link.write(new Uint8Array(1e6)).catch((error) => error);
  await link.close();
  expect(await written).toBeInstanceOf(DeviceError);
});

testWith(unix, "a flood of lines is heard to its last byte, and its gaps are exact", async () => {
  await using pair = terminalPair();
  const link = await openLink(pair.path);
  const numbers = Array.from({ length: 100_000 }, (_, n) => n).filter((n) => n % 1000 !== 500);
  const flood = new TextEncoder().encode(numbers.map((n) => `n=${n} adc=${n % 77}\r\n`).join(""));
  const [result] = await Promise.all([
    benchmarkLink(link, { mode: "listen", bytes: flood.length }),
    pair.far.write(flood),
  ]).finally(() => link.close());
  expect(result.bytesReceived).toBe(flood.length);
  expect(result.lines).toEqual({ count: 99_900, lost: 100, damaged: 0, other: 0 });
});

testWith(
  unix,
  "a flood fills no more than the scratch, and a far end that closes is told",
  async () => {
    await using pair = terminalPair();
    const link = await openLink(pair.path), scratch = new Uint8Array(5000), heard = [];
    const sent = Uint8Array.from({ length: 40_000 }, (_, at) => at % 251);
    const writing = pair.far.write(sent);
    while (heard.length < sent.length) heard.push(...await link.read(30, undefined, scratch));
    await writing;
    expect(heard.join()).toBe(sent.join());
    await pair.far.write(sent.subarray(0, 4095));
    await waitUntilReady(link.fd, POLLIN, 5000);
    await link.read(30, undefined, scratch);
    await pair.far.close();
    await expect(link.read(30, undefined, scratch)).rejects.toThrow("its far end closed");
    await link.close();
  },
);

testWith(
  unix,
  "idle work sees the bytes gathered so far, and cannot hold a read for ever",
  async () => {
    await using pair = terminalPair();
    const link = await openLink(pair.path), scratch = new Uint8Array(100);
    let seen;
    await pair.far.write(Uint8Array.of(7, 8, 9));
    await waitUntilReady(link.fd, POLLIN, 5000);
    const neverDone = (gathered) => (seen = scratch.subarray(0, gathered).join(), true);
    const count = gatherFlood(link.fd, scratch, performance.now() + 200, neverDone);
    await link.close();
    expect([count, seen]).toEqual([3, "7,8,9"]);
  },
);

Deno.test("the loop echoes a megabyte unharmed, and timers still get their turn", async () => {
  const link = await openLink("loop");
  expect(await benchmarkLink(link, { bytes: "1M" }))
    .toMatchObject({ clock: "wall", bytesReceived: 1e6, lost: 0, corrupted: 0, extra: 0 });
  const result = await benchmarkLink(link, { duration: "1h", signal: AbortSignal.timeout(150) });
  expect(result).toMatchObject({ ended: "interrupted", lost: 0 });
  await link.close();
});

testWith(unix, "what is no port, and bad settings, are refused by name", async () => {
  const folder = scratchFolder({ "blink.hex": ":00000001FF" });
  await expect(openLink(join(folder, "blink.hex"))).rejects.toThrow(/not a serial port\n.*uno:/);
  await expect(openLink(join(folder, "tty é"))).rejects.toThrow(/tty é: no such device\n.*ports/);
  for (const options of [{ baudRate: 9600 }, { baud: NaN }, { parity: "mark" }, { dataBits: 9 }]) {
    await expect(openLink("loop", options)).rejects.toThrow(UsageError);
  }
  const link = await openLink("loop");
  await expect(link.write("AT")).rejects.toThrow(UsageError);
  await expect(link.read(NaN)).rejects.toThrow(UsageError);
  await link.close();
});

testWith(
  unix,
  "a port is left at 1,200 baud only by a script that opens it just for that",
  async () => {
    await using pair = terminalPair();
    const uses = [
      (link) => link.write(Uint8Array.of(1)),
      (link) => link.read(0),
      (link) => link.configure({ baud: 300 }).then(() => link.configure({ baud: 1200 })),
      () => {},
    ];
    const closedAt = [];
    for (const use of uses) {
      const link = await openLink(pair.path, { baud: 1200 });
      await use(link);
      await link.close();
      closedAt.push(baudOf(pair.far.fd));
    }
    expect(closedAt).toEqual([9600, 9600, 9600, 1200]);
  },
);

/** A port whose driver is a stand-in: it notes each rate, and has none between 230,400 and 460,800. */
async function portWithDriver(path: string, os: string) {
  const real = await openLink(path), rates = [];
  const binding = {
    openOptions: { baudRate: real.line.baud },
    async update({ baudRate }) {
      rates.push([baudRate, (await stty(path)).includes(" cstopb ") ? 2 : 1]);
      const termios = new Int32Array(11);
      ioctl(real.fd, 0x802c542a, termios);
      termios[2] = termios[2] & ~0o10017 | 0o10000; // BOTHER: the rate is a plain number.
      termios[10] = baudRate === 300_000 ? 460_800 : baudRate;
      ioctl(real.fd, 0x402c542b, termios);
    },
  };
  return { port: new SerialPort(path, real.fd, binding, os), real, rates };
}

testWith(unix, "the rate that a driver really took is read back, and reported", async () => {
  await using pair = terminalPair();
  const { port, real } = await portWithDriver(pair.path, "linux");
  for (const baud of [250_000, 300_000]) await port.configure({ ...DEFAULT_LINE, baud });
  expect([...port.driverRates]).toEqual([[300_000, 460_800]]);
  await real.close();
  const loop = await openLink("loop");
  const link = altered(loop, { driverRates: port.driverRates });
  const result = await benchmarkLink(link, { baud: 300_000, bytes: 1000 });
  expect(result).toMatchObject({ baud: 300_000, actualBaud: 460_800, lineLimit: 46_080 });
  expect(result.notes.join()).toContain("took 460,800 baud when it was asked for 300,000");
  await loop.close();
});

testWith(
  unix,
  "for macOS, framing changes at a standard rate, and the rate is set last",
  async () => {
    await using pair = terminalPair();
    const { port, real, rates } = await portWithDriver(pair.path, "darwin");
    await port.configure({ ...DEFAULT_LINE, baud: 250_000 });
    await port.configure({ ...DEFAULT_LINE, baud: 250_000, stopBits: 2 });
    expect(rates).toEqual([[250_000, 1], [9600, 1], [250_000, 2]]);
    await real.close();
  },
);

testWith(
  unix,
  "a device that cannot be polled, as on macOS, is read without spinning",
  async () => {
    const start = performance.now(), notOpen = 1_000_000; // Any system says POLLNVAL of it.
    for (let i = 0; i < 50; i++) await waitUntilReady(notOpen, POLLIN, 20);
    expect(performance.now() - start).toBeGreaterThanOrEqual(50);
  },
);

testWith(unix, "a raw link that is unplugged during a sleep is a device error, once", async () => {
  const pair = terminalPair(), bench = new Bench({ seed: 1, device: pair.path, baud: 9600 });
  expect((await bench.link()).line.baud).toBe(9600);
  await bench.sleep("1ms");
  const sleeping = bench.sleep("1h").catch((error) => error);
  await pair.far.close();
  expect(await sleeping).toBeInstanceOf(DeviceError);
  await bench.sleep("1ms");
  await bench.close();
});

Deno.test("a Deno that would die on opening a port is refused, with the version to get", () => {
  for (const old of ["2.5.6", "1.46.3"]) {
    expect(() => checkDenoVersion(old)).toThrow("needs Deno 2.9 or later");
  }
  for (const version of ["2.9.0", "2.10.1", "3.0.0+abc"]) checkDenoVersion(version);
});
