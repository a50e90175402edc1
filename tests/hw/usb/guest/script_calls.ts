// Runs in the guest. Starting Deno there takes seconds, so one process makes all the script calls.
import { existsSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { benchmarkLink, benchmarkUsb, listPorts, onLinkProgress, openLink } from "gridbench";
import { runProgram } from "../../../../bench/support/processes.ts";
import { measureUsb } from "../../../../hw/usb/benchmark.ts";
import { portableUsbDevices } from "../../../../hw/usb/portable.ts";

const SOURCE = "1d6b:0104", LOOPBACK = "1d6b:0105";
const patient = { timeout: "2min" };

/** Without a controller, this unplugs the gadget. */
function plug(gadget, controller = "") {
  Deno.writeTextFileSync(`/sys/kernel/config/usb_gadget/${gadget}/UDC`, `${controller}\n`);
}

async function portBecomes(present) {
  for (let tries = 0; tries < 1200 && existsSync("/dev/ttyACM0") !== present; tries++) {
    await delay(100);
  }
  return existsSync("/dev/ttyACM0");
}

async function record(name, call) {
  const outcome = await call().catch(({ name, message, result, results }) => (
    { thrown: name, message, result: result ?? results?.at(-1) }
  ));
  Deno.writeTextFileSync(`/dev/out/${name}.json`, JSON.stringify(outcome));
}

function once(action) {
  let done = false;
  return () => done ||= (action(), true);
}

await record("ports", listPorts);
await record("sizes", async () => [
  await benchmarkUsb(SOURCE, { ...patient, bytes: 51_200, size: 512, depth: 1 }),
  await benchmarkUsb(SOURCE, { ...patient, bytes: "4MiB", size: "64KiB", depth: 64 }),
]);
await record("loop", async () => [
  await benchmarkUsb(LOOPBACK, { ...patient, mode: "loop", bytes: 1_000_003 }),
  await benchmarkUsb(LOOPBACK, { ...patient, mode: "loop", bytes: 9 * 512, size: 512 }),
]);
await record(
  "corrupted",
  () => benchmarkUsb(SOURCE, { ...patient, mode: "in", bytes: 5120, pattern: "zeros" }),
);
await record(
  "stall",
  () => benchmarkUsb(SOURCE, { ...patient, mode: "out", bytes: "64MiB", pattern: "mod256" }),
);
await record("after_stall", () => benchmarkUsb(SOURCE, { ...patient, bytes: 65_536 }));
await record("silent", () => benchmarkUsb(LOOPBACK, { mode: "in", timeout: "200ms" }));
await record("held", () => benchmarkUsb(SOURCE, { interface: 2 }));

await record("denied", async () => {
  // This changes whose rights this thread alone opens files with.
  const { symbols: { setfsuid } } = Deno.dlopen("libc.so.6", {
    setfsuid: { parameters: ["u32"], result: "i32" },
  });
  setfsuid(65_534);
  return await measureUsb(SOURCE).finally(() => setfsuid(0));
});

await record("portable", async () => {
  // The package gives a device only 100 ms for its names, which a loaded machine can miss.
  for (let tries = 1;; tries++) {
    try {
      return await measureUsb(SOURCE, { ...patient, bytes: 262_144 }, portableUsbDevices);
    } catch (error) {
      if (tries === 20 || !/getString/.test(error.message)) throw error;
    }
  }
});

await record("line", async () => {
  const line = { baud: 2_000_000, dataBits: 7, parity: "odd", stopBits: 2 };
  const link = await openLink("/dev/ttyACM0", line);
  const settings = await runProgram("/usr/bin/stty", ["-a", "-F", "/dev/ttyACM0"]);
  const second = await openLink("/dev/ttyACM0").catch(({ message }) => message);
  await link.close();
  return { settings, second };
});

await record("unplugged", () => {
  const onProgress = once(() => plug("loopback"));
  return benchmarkUsb(LOOPBACK, { ...patient, mode: "loop", duration: "5min", onProgress });
});
await record("serial_unplugged", async () => {
  const link = await openLink("/dev/ttyACM0");
  const pull = once(() => plug("source"));
  onLinkProgress(link, ({ bytesPerSecond }) => bytesPerSecond > 0 && pull());
  return await benchmarkLink(link, { duration: "5min" }).finally(() => link.close());
});

// Claiming the serial interface hangs up the gadget's echo, so this comes last.
await record("detached", async () => {
  await portBecomes(false);
  plug("source", "dummy_udc.0");
  await portBecomes(true);
  const options = { mode: "in", interface: 2, detach: true, timeout: "100ms" };
  const { ended } = await measureUsb(SOURCE, options);
  return { ended, portIsBack: await portBecomes(true) };
});
