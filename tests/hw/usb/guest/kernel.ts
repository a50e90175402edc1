// Debian's own kernel, unpacked into the cache. Nothing is installed, so the boot set-up is untouched.
import { existsSync } from "node:fs";
import { basename, join } from "@std/path";
import { runProgram } from "../../../../bench/support/processes.ts";
import { ROOT } from "../../../support/tools.ts";

const CACHE = join(ROOT, ".gridbench/cache/guest-kernel");
/** With what they depend on, these are all that the guest loads. */
const MODULES = [
  "virtio_pci",
  "9pnet_virtio",
  "9p",
  "dummy_hcd",
  "usb_f_ss_lb",
  "usb_f_acm",
  "cdc-acm",
];

/** Uses package lists of its own, so it needs no root, and the system's may be absent or stale. */
async function download(folder: string): Promise<string> {
  await Deno.mkdir(join(folder, "lists/partial"), { recursive: true });
  const settings = [
    `Dir::State::Lists=${folder}/lists`,
    `Dir::Cache=${folder}`,
    "Acquire::Retries=5",
    "Acquire::Languages=none",
    "APT::Sandbox::User=root",
  ].flatMap((setting) => ["-o", setting]);
  const apt = (program: string, ...args: string[]) =>
    runProgram(program, [...settings, ...args], folder);
  await apt("apt-get", "update", "-qq");
  const depends = await apt("apt-cache", "depends", "linux-image-amd64");
  const [image] = /linux-image-\d\S+/.exec(depends) ?? [];
  if (!image) throw new Error(`Cannot find Debian's kernel: apt-cache said\n${depends}`);
  await apt("apt-get", "download", "-qq", image);
  return [...Deno.readDirSync(folder)].find(({ name }) => name.endsWith(".deb"))!.name;
}

/** The files of `MODULES`, each after those that it depends on. */
function inLoadOrder(files: string[]): string[] {
  const key = (name: string) => name.replaceAll("-", "_");
  const byName = new Map(files.map((file) => [key(basename(file, ".ko")), file]));
  const ordered = new Set<string>();
  const add = (name: string) => {
    const file = byName.get(key(name));
    if (!file) throw new Error(`Cannot find the module ${name} in Debian's kernel`);
    const text = new TextDecoder("latin1").decode(Deno.readFileSync(file));
    (/\bdepends=([\w,-]*)/.exec(text)?.[1] ?? "").split(",").filter(Boolean).forEach(add);
    ordered.add(file);
  };
  MODULES.forEach(add);
  return [...ordered];
}

/** The kernel, and a folder of its modules whose names sort in load order. Fetched on first use. */
export async function debianKernel(): Promise<{ image: string; modules: string }> {
  if (!existsSync(CACHE)) {
    await Deno.mkdir(join(CACHE, ".."), { recursive: true });
    const work = await Deno.makeTempDir({ dir: join(CACHE, ".."), prefix: "unpacking-" });
    try {
      await runProgram("dpkg-deb", ["-x", await download(work), "root"], work);
      const files = (await runProgram("find", [join(work, "root"), "-type", "f"])).split("\n");
      await Deno.mkdir(join(work, "kept/modules"), { recursive: true });
      const image = files.find((file) => file.includes("/boot/vmlinuz-"))!;
      await Deno.rename(image, join(work, "kept/vmlinuz"));
      for (const [n, file] of inLoadOrder(files.filter((one) => one.endsWith(".ko"))).entries()) {
        await Deno.rename(file, join(work, `kept/modules/${100 + n}-${basename(file)}`));
      }
      await Deno.rename(join(work, "kept"), CACHE);
    } finally {
      await Deno.remove(work, { recursive: true });
    }
  }
  return { image: join(CACHE, "vmlinuz"), modules: join(CACHE, "modules") };
}
