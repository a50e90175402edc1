import {
  benchmarkBle,
  expect,
  openLink,
  PartialRunError,
  scanBle,
  transferAcknowledged,
  UsageError,
} from "gridbench";
import { cli, startCli } from "../../support/cli.ts";
import { SimulatedLink } from "../link_bench/simulated_link.ts";
import { testWith, unix } from "../../support/tools.ts";
import { completion, PEER, standIn, usualAnswer } from "./stand_in.ts";

const TARGET = { peer: PEER, handle: "001A", bytes: 1500, timeout: "1min", connectTimeout: "1min" };
const onWrite = (number, lines) => (command, writes) =>
  command.includes("WRITE") && writes === number - 1 ? lines : undefined;

/** The call's result or error, and the dongle that it ran against. */
async function against(override, call, seed = 1) {
  await using dongle = standIn(override, seed);
  const link = await openLink(dongle.path, { baud: 115_200 });
  const outcome = await call(link).catch((error) => error);
  await link.close();
  return { outcome, dongle };
}

testWith(unix, "the maker's procedure runs in order, however the lines are cut", async () => {
  for (const seed of [1, 2, 3]) {
    const options = { ...TARGET, peer: "40-48-fd-e5-2d-05", handle: 0x1a, bytes: 25, packet: 12 };
    const { outcome, dongle } = await against(
      undefined,
      (link) => benchmarkBle(link, options),
      seed,
    );
    // The greeting is repeated where the stand-in is slow to answer.
    expect(dongle.commands.slice(dongle.commands.lastIndexOf("ATE0"))).toEqual([
      "ATE0",
      "AT+DUAL",
      `AT+GAPCONNECT=[0]${PEER}`,
      "AT+GATTCWRITEWR=001A 012345678901",
      "AT+GATTCWRITEWR=001A 234567890123",
      "AT+GATTCWRITEWR=001A 4",
      "AT+GAPDISCONNECT",
    ]);
    expect(dongle.overlapped).toEqual([]);
    // Each command adds 21 characters and a CR.
    expect(outcome).toMatchObject({ ended: "complete", packets: 3, bytes: 25, wireBytes: 25 + 66 });
    expect(outcome.packetTime.count).toBe(3);
  }
});

for (
  const [fault, lines, ended, words, disconnects] of [
    ["ERROR", ["ERROR"], "refused", 'it answered "ERROR"', true],
    ["a failed write", [completion("001a", 3)], "refused", "status=3", true],
    ["a disconnect", ["DISCONNECTED."], "disconnected", "the peer disconnected", false],
    ["unplugging", "unplug", "disconnected", "unplugged", false],
    ["an endless line", ["x".repeat(70_000)], "disconnected", "characters long", false],
  ]
) {
  testWith(unix, `${fault} ends the transfer with the partial result`, async () => {
    const { outcome, dongle } = await against(
      onWrite(4, lines),
      (link) => benchmarkBle(link, TARGET),
    );
    expect(outcome).toBeInstanceOf(PartialRunError);
    expect(outcome.message).toMatch(/^Cannot send packet 4 of 10 through /);
    expect(outcome.message).toContain(words);
    expect(outcome.result).toMatchObject({ ended, packets: 3, bytes: 450 });
    expect(dongle.commands.includes("AT+GAPDISCONNECT")).toBe(disconnects);
  });
}

testWith(unix, "DISCONNECTED. is not taken for a connection", async () => {
  const { outcome, dongle } = await against(
    (command) => command.includes("GAPCONNECT") ? ["DISCONNECTED."] : undefined,
    (link) => benchmarkBle(link, TARGET),
  );
  expect(outcome.message).toMatch(/^Cannot connect .*the peer disconnected\nCheck with --scan/);
  expect(dongle.commands.join()).not.toContain("WRITE");
});

testWith(unix, "a scan lists each peer once, the strongest first", async () => {
  const options = { duration: "1.5s", timeout: "1min" };
  const { outcome, dongle } = await against(undefined, (link) => scanBle(link, options));
  expect(dongle.commands.at(-1)).toBe("AT+GAPSCAN=2");
  expect(outcome).toEqual([
    { address: `[0]${PEER}`, rssi: -50, name: null },
    { address: "[1]D1:79:29:DB:CB:CC", rssi: -70, name: "Lamp \x1b[2J" },
  ]);
});

/** A link on a clock of its own, where each answer takes `seconds` and silence is filled with noise. */
function pacedLink(answer, seconds) {
  let now = 0, next;
  const sent = [];
  return {
    name: "paced",
    sent,
    clock: { kind: "emulated", now: () => now, after: () => () => {} },
    write(bytes) {
      sent.push(new TextDecoder().decode(bytes).trim());
      next = answer(sent.at(-1));
      return Promise.resolve();
    },
    read() {
      const line = next ?? "noise";
      now += next ? seconds : 0.01;
      next = undefined;
      return Promise.resolve(new TextEncoder().encode(`${line}\r\n`));
    },
  };
}

Deno.test("the rates are the payload and the commands over the elapsed time", async () => {
  const result = await transferAcknowledged(pacedLink(() => "OK", 0.0075), {
    command: (data) => `SEND ${data}\r`,
    acknowledgement: /^OK$/g,
    bytes: "15k",
  });
  expect(result.bytesPerSecond).toBeCloseTo(150 / 0.0075, 3);
  expect(result.wireBytesPerSecond).toBeCloseTo(156 / 0.0075, 3);
  expect(result.packetTime.mean).toBeCloseTo(0.0075, 6);
});

Deno.test("a dongle that starts late and repeats its completions gives the true rate", async () => {
  let command = "";
  const answer = (byte) => {
    command += String.fromCharCode(byte);
    if (byte !== 0x0d) return [];
    const lines = usualAnswer(command.trim());
    if (command.includes("WRITE")) lines.push(lines.at(-1));
    command = "";
    return [...new TextEncoder().encode(`${lines.join("\r\n")}\r\n`)];
  };
  // Each command of 172 bytes takes 10 ms.
  const link = new SimulatedLink({ answer, bootSeconds: 2, pace: 17_200, timer: 1e-9 });
  expect((await benchmarkBle(link, TARGET)).bytesPerSecond).toBeCloseTo(15_000, 1);
});

testWith(unix, "a dongle that was left in JSON mode is taken out of it first", async () => {
  let json = true;
  const inJson = (command) => {
    if (command === "ATV0") json = false;
    else if (json) return [`{"C":1,"cmd":"${command}"}`, '{"A":1,"err":0}', '{"E":1,"nol":3}'];
  };
  const { outcome } = await against(inJson, (link) => scanBle(link, { duration: 1 }));
  expect(outcome).toHaveLength(2);
});

Deno.test("every wait ends at its timeout, however much else the dongle says", async () => {
  const answers = {
    "ATE0": "ECHO OFF",
    "AT+DUAL": "OK",
    "AT+GAPCONNECT": "CONNECTED.",
    "AT+GATTCWRITEWR": completion("001a"),
    "AT+GAPDISCONNECT": "DISCONNECTED.",
  };
  const mute = (name) =>
    pacedLink(
      (command) => command.startsWith(name) ? undefined : answers[command.split("=")[0]],
      0.01,
    );
  const options = { ...TARGET, timeout: 1, connectTimeout: 1 };
  for (const name in answers) {
    const link = mute(name);
    const outcome = await benchmarkBle(link, options).catch((error) => error);
    expect(outcome.message ?? outcome.notes.at(-1)).toContain("no answer came in 1 s");
    expect(link.clock.now()).toBeLessThan(2);
    if (name === "AT+GAPCONNECT") expect(link.sent.at(-1)).toBe("AT+CANCELCONNECT");
  }
  await expect(scanBle(mute("AT+GAPSCAN"), { timeout: 1 })).rejects.toThrow("came in 6 s");
});

Deno.test("nothing is sent where an option is bad", async () => {
  const link = pacedLink(() => "OK", 1);
  for (
    const bad of [
      { peer: `${PEER}\rATR` },
      { peer: undefined },
      { handle: "11 x" },
      { handle: 0 },
      { handle: 1.5 },
      { packet: 245 },
      { bytes: NaN },
      { timeout: 0 },
      { size: 1 },
    ]
  ) await expect(benchmarkBle(link, { ...TARGET, ...bad })).rejects.toThrow(UsageError);
  await expect(scanBle(link, { duration: 0 })).rejects.toThrow(UsageError);
  await expect(transferAcknowledged(link, { acknowledgement: "OK" })).rejects.toThrow(UsageError);
  expect(link.sent).toEqual([]);
});

const FLAGS = ["--peer", PEER, "--handle", "1a", "--timeout", "1min", "--connect-timeout", "1min"];

testWith(unix, "the command scans, measures, and exits with 1 below --min-rate", async () => {
  await using dongle = standIn();
  const args = ["ble", dongle.path, ...FLAGS, "--scan", "1", "--bytes", "3k", "--min-rate", "1G"];
  const { code, stdout, stderr } = await cli(args);
  expect(stdout).toMatch(/CB:CC +-70 dBm +Lamp \\u001b\[2J/);
  expect(stdout).toContain("3,000 B in 20 packets");
  expect(stderr).toContain("Missed --min-rate 1 GB/s");
  expect(code).toBe(1);
});

testWith(unix, "the command prints the partial result on ERROR, and exits with 3", async () => {
  await using dongle = standIn(onWrite(3, ["ERROR"]));
  const { code, stdout, stderr } = await cli(["ble", dongle.path, ...FLAGS, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ clock: "wall", ended: "refused", bytes: 300 });
  expect(stderr).toContain("packet 3 of 3334");
  expect(code).toBe(3);
});

testWith(unix, "Ctrl-C gives the partial result, and disconnects", async () => {
  await using dongle = standIn((command, writes) => {
    if (!command.includes("WRITE") || writes < 2) return undefined;
    child.kill("SIGINT");
    return [];
  });
  const child = startCli(["ble", dongle.path, ...FLAGS, "--json"]);
  await child.stdin.close();
  const { code, stdout } = await child.output();
  expect(JSON.parse(new TextDecoder().decode(stdout))).toMatchObject({
    ended: "interrupted",
    packets: 2,
  });
  expect([code, dongle.commands.at(-1)]).toEqual([130, "AT+GAPDISCONNECT"]);
});
