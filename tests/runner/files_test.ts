import { join } from "@std/path";
import { expect, UsageError } from "gridbench";
import { readInputFile } from "../../hw/read_input_file.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { scratchFolder } from "../support/cli.ts";
import { testWith, unix } from "../support/tools.ts";

const namesIn = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

async function makePipe(): Promise<string> {
  const path = join(scratchFolder(), "pipe");
  await new Deno.Command("mkfifo", { args: [path] }).output();
  return path;
}

Deno.test("a file is read up to the limit, and refused past it", async () => {
  const path = join(scratchFolder({ "mes données.bin": new Uint8Array(2000) }), "mes données.bin");
  expect(await readInputFile(path, 2000)).toHaveLength(2000);
  await expect(readInputFile(path, 1000)).rejects.toThrow("over the limit of 0.001 MB");
});

testWith(unix, "a pipe, which tells no size, is held to the limit too", async () => {
  const path = await makePipe();
  const feed = (size: number) => Deno.writeFile(path, new Uint8Array(size));
  expect((await Promise.all([readInputFile(path, 100), feed(100)]))[0]).toHaveLength(100);
  await Promise.all([
    expect(readInputFile(path, 100)).rejects.toThrow("over the limit"),
    feed(101),
  ]);
});

Deno.test("a missing file and a folder are refused in plain words", async () => {
  const folder = scratchFolder();
  await expect(readInputFile(join(folder, "no"), 1e6)).rejects.toThrow("no such file or folder");
  await expect(readInputFile(folder, 100)).rejects.toThrow("it is a folder");
});

testWith(unix, "a write replaces a file whole, keeps its mode and leaves no draft", () => {
  const name = `${"é".repeat(125)}.csv`;
  const folder = scratchFolder({ [name]: "a longer old text" }), path = join(folder, name);
  Deno.chmodSync(path, 0o600);
  writeAtomically(path, "né");
  expect([Deno.readTextFileSync(path), Deno.statSync(path).mode! & 0o777]).toEqual(["né", 0o600]);
  expect(namesIn(folder)).toEqual([name]);
});

testWith(unix, "a write goes through a symbolic link, and into a pipe", async () => {
  const folder = scratchFolder({ "real.csv": "old" });
  Deno.symlinkSync("real.csv", join(folder, "latest.csv"));
  writeAtomically(join(folder, "latest.csv"), "new");
  expect(Deno.readTextFileSync(join(folder, "real.csv"))).toBe("new");
  const pipe = await makePipe();
  const reader = new Deno.Command("cat", { args: [pipe], stdout: "piped" }).spawn();
  writeAtomically(pipe, "rows");
  expect(new TextDecoder().decode((await reader.output()).stdout)).toBe("rows");
});

Deno.test("a write that fails leaves all as it was", () => {
  const folder = scratchFolder({ "taken/inside": "kept" });
  expect(() => writeAtomically(join(folder, "taken"), "x")).toThrow("it is a folder");
  expect(() => writeAtomically(join(folder, "no/such"), "x")).toThrow(UsageError);
  expect([namesIn(folder), namesIn(join(folder, "taken"))]).toEqual([["taken"], ["inside"]]);
});
