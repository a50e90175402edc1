// Boots the guest in QEMU: software emulation, no network, and the host's files read-only.
import { join } from "@std/path";
import { runProgram } from "../../../../bench/support/processes.ts";
import { scratchFolder } from "../../../support/cli.ts";
import { type Need, onPath, tool } from "../../../support/tools.ts";
import { debianKernel } from "./kernel.ts";

export const guestNeeds: Need[] = [
  tool("qemu-system-x86_64", "qemu-system-x86"),
  tool("/var/lib/dpkg/info/busybox-static.list", "busybox-static"),
  tool("cpio"),
  { met: Deno.build.arch === "x86_64" && !!onPath("apt-get"), hint: "use Debian on x86-64" },
];

/** Many times what an idle machine needs. */
const TIMEOUT_MS = 20 * 60_000;

async function makeInitramfs(modules: string): Promise<string> {
  const folder = scratchFolder();
  const script = 'mkdir root; cd root; cp -r "$1" modules; cp "$2" busybox; cp "$3" init; ' +
    "chmod +x init; find . | cpio --quiet -o -H newc >../initramfs";
  const init = join(import.meta.dirname!, "init.sh");
  await runProgram("sh", ["-ec", script, "sh", modules, onPath("busybox")!, init], folder);
  return join(folder, "initramfs");
}

/** Runs `folder`/job.sh as root, with `folder` writable at /dev/out. Returns the console's text. */
export async function runGuest(folder: string): Promise<string> {
  const { image, modules } = await debianKernel();
  const share = (tag: string, path: string, extra = "") => [
    "-virtfs",
    `local,mount_tag=${tag},security_model=none,path=${path.replaceAll(",", ",,")}${extra}`,
  ];
  const args = [
    ..."-accel tcg -cpu max -m 1G -nic none -nodefaults -display none -no-reboot".split(" "),
    ...["-serial", "stdio", "-kernel", image, "-initrd", await makeInitramfs(modules)],
    // On a loaded host the timer interrupt can miss the kernel's check at boot.
    ...["-append", "console=ttyS0 quiet panic=-1 no_timer_check mitigations=off"],
    ...share("host", "/", ",readonly=on,multidevs=remap"),
    ...share("out", folder),
  ];
  const { stdout, stderr } = await new Deno.Command("qemu-system-x86_64", {
    args,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).output();
  return new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
}
