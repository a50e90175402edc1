// `deno task test:usb`: the commands and script calls against the Linux kernel's own USB gadgets.
import { join } from "@std/path";
import { expect } from "gridbench";
import { runProgram } from "../../../bench/support/processes.ts";
import { scratchFolder } from "../../support/cli.ts";
import { ROOT, testWith } from "../../support/tools.ts";
import { guestNeeds, runGuest } from "./guest/boot.ts";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

async function boot() {
  const deno = Deno.execPath();
  // The guest can neither fetch nor keep what it compiles.
  const commands = ["ports", "usb", "serial"].map((name) => `cli/commands/${name}.ts`);
  await runProgram(
    deno,
    ["cache", "main.ts", ...commands, "tests/hw/usb/guest/script_calls.ts"],
    ROOT,
  );
  const { denoDir } = JSON.parse(await runProgram(deno, ["info", "--json"], ROOT));
  const folder = scratchFolder({
    "job.sh":
      `deno=${quoted(deno)} checkout=${quoted(ROOT)}\nexport DENO_DIR=${quoted(denoDir)}\n` +
      '. "$checkout/tests/hw/usb/guest/job.sh"\n',
  });
  const log = await runGuest(folder);
  const read = (name) => {
    try {
      return Deno.readTextFileSync(join(folder, name));
    } catch {
      const errors = name === "script.stderr" ? "" : read("script.stderr");
      throw new Error(`The guest did not write ${name}:\n${log}\n${errors}`);
    }
  };
  return {
    call: (name) => JSON.parse(read(`${name}.json`)),
    command: (name) => ({
      code: Number(read(`${name}.code`)),
      stdout: read(`${name}.stdout`),
      stderr: read(`${name}.stderr`),
    }),
  };
}

let booted;
const check = (name, body) =>
  testWith(guestNeeds, name, async () => body(await (booted ??= boot())));
const WHOLE = { lost: 0, corrupted: 0, extra: 0 };

check("ports lists the serial port and both USB devices", ({ command, call }) => {
  const { code, stdout, stderr } = command("ports");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(stdout).toMatch(/\/dev\/ttyACM0 +1d6b:0104 +gridbench source gadget +GB-0001/);
  expect(stdout).toMatch(/\/dev\/bus\/usb\/002\/\d+ +1d6b:0105 .* GB-0002 +high/);
  const { serial, usb } = call("ports");
  // The guest has one real UART; the kernel registers four.
  expect(serial.map(({ path }) => path)).toEqual(["/dev/ttyACM0", "/dev/ttyS0"]);
  expect(usb.map(({ productId }) => productId)).toEqual(["0104", "0105"]);
});

check("usb finds the endpoints and the pattern, and the sink accepts its data", ({ command }) => {
  const { code, stdout, stderr } = command("usb");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const { runs, ...result } = JSON.parse(stdout);
  expect(result).toMatchObject({ clock: "wall", speed: "high", interface: 0, depth: 4 });
  const both = { bytes: 8 * 2 ** 20, pattern: "mod63", stalls: 0 };
  expect(runs[0]).toMatchObject({ ...both, direction: "in", corrupted: 0 });
  expect(runs[1]).toMatchObject({ ...both, direction: "out" });
  for (const { bytesPerSecond } of runs) expect(bytesPerSecond).toBeGreaterThan(0);
});

check("a missed --min-rate exits with 1", ({ command }) => {
  const { code, stdout, stderr } = command("slow");
  expect(stdout).toContain("0 lost, 0 corrupted, 0 extra");
  expect(stderr).toContain("Missed --min-rate 100 GB/s");
  expect(code).toBe(1);
});

check("serial measures /dev/ttyACM0 without damage", ({ command }) => {
  const { code, stdout, stderr } = command("serial");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  // CDC ignores the baud rate, so no share of the line can be given.
  expect(JSON.parse(stdout)).toMatchObject({ ...WHOLE, bytesReceived: 200_000, lineShare: null });
});

check("a real port takes the framing that is asked for, and one user at a time", ({ call }) => {
  const { settings, second } = call("line");
  expect(settings).toContain("speed 2000000 baud");
  expect(settings.split(/\s+/)).toEqual(
    expect.arrayContaining(["cs7", "parenb", "parodd", "cstopb"]),
  );
  expect(second).toContain("Cannot open /dev/ttyACM0");
});

check("one packet at a time works, and so does the deepest queue", ({ call }) => {
  expect(call("sizes").map(({ runs }) => runs.map(({ bytes }) => bytes)))
    .toEqual([[51_200, 51_200], [2 ** 22, 2 ** 22]]);
});

check("a loop returns every byte, also where the last packet is full", ({ call }) => {
  const [odd, even] = call("loop");
  expect(odd.runs[0]).toMatchObject({ ...WHOLE, bytes: 1_000_003 });
  expect(even.runs[0]).toMatchObject({ ...WHOLE, bytes: 4608 });
});

check("data that is not the pattern is counted byte by byte", ({ call }) => {
  // Counting modulo 63, each of the ten packets holds nine zeros.
  expect(call("corrupted").runs[0].corrupted).toBe(10 * (512 - 9));
});

check("a sink that stalls is named, and works again afterwards", ({ call }) => {
  const { thrown, message, result } = call("stall");
  expect(thrown).toBe("DeviceError");
  expect(message).toMatch(/OUT endpoint 0x\w\w of 1d6b:0104: it stalled\n.*--pattern/);
  expect(result.runs[0].stalls).toBe(3);
  expect(call("after_stall").runs[1]).toMatchObject({ bytes: 65_536, stalls: 0 });
});

check("a silent endpoint times out", ({ call }) => {
  const { message, result } = call("silent");
  expect(message).toContain("no transfer ended in 0.2 s");
  expect(result.ended).toBe("silent");
});

check("denied access gives the udev rule", ({ call }) => {
  expect(call("denied").message).toMatch(
    /permission denied\n.*SUBSYSTEM=="usb", ATTR\{idVendor\}=="1d6b", ATTR\{idProduct\}=="0104"/,
  );
});

check("an interface is taken from its driver only when asked, and given back", ({ call }) => {
  expect(call("held").message).toContain("the kernel's cdc_acm driver holds it\nAdd --detach");
  expect(call("detached")).toEqual({ ended: "silent", portIsBack: true });
});

check("the path that other systems take moves the same data", ({ call }) => {
  const { depth, runs } = call("portable");
  expect(depth).toBe(1);
  expect(runs[0]).toMatchObject({ bytes: 262_144, pattern: "mod63", corrupted: 0 });
  expect(runs[1]).toMatchObject({ bytes: 262_144, stalls: 0 });
});

check("unplugging ends a USB run and a serial run with their partial results", ({ call }) => {
  const usb = call("unplugged"), serial = call("serial_unplugged");
  expect([usb.thrown, serial.thrown]).toEqual(["DeviceError", "DeviceError"]);
  expect(usb.message).toMatch(/unplugged|plugged in/);
  expect(usb.result.runs[0]).toMatchObject(WHOLE);
  expect(usb.result.runs[0].bytes).toBeGreaterThan(0);
  expect(serial.result.bytesReceived).toBeGreaterThan(0);
});
