// `deno task test:install`: installs this checkout in each supported way, and uses it from outside.
import { join, toFileUrl } from "@std/path";
import { expect } from "gridbench";
import { readUntil, scratchFolder } from "./support/cli.ts";
import { ROOT, testWith, tool } from "./support/tools.ts";

const { version } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));

function start(cwd: string, [program, ...args]: string[]): Deno.ChildProcess {
  const piped = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  return new Deno.Command(program, { args, cwd, env: { NO_COLOR: "1" }, ...piped }).spawn();
}

async function run(cwd: string, line: string[], { input = "", code = 0 } = {}): Promise<string> {
  const child = start(cwd, line);
  await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const output = await child.output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) =>
    new TextDecoder().decode(bytes)
  );
  expect(output.code, `${line.join(" ")}\n${stdout}${stderr}`).toBe(code);
  return stdout;
}

async function useAsANewUser(cwd: string, gridbench: string): Promise<void> {
  expect(await run(cwd, [gridbench, "--version"])).toBe(`${version}\n`);
  expect(await run(cwd, [gridbench, "demo", "--once"])).toMatch(/PWM frequency +976\.563/);
  await Deno.writeTextFile(
    join(cwd, "miss.ts"),
    `import { scenario } from "gridbench";
     scenario("a miss", (bench) => bench.measure("one", 1, { min: 2 }));`,
  );
  await run(cwd, [gridbench, "run", "miss.ts"], { code: 1 });
  await run(cwd, [gridbench, "run", "absent.ts"], { code: 2 });
  const input = "game.wait(7)\ngame.player.fullness\n";
  expect(await run(cwd, [gridbench, "repl"], { input })).toContain("493");
  await run(cwd, [gridbench, "init"]);
  expect(await run(cwd, [gridbench, "test"])).toMatch(/[1-9]\d* passed/);

  const dashboard = start(cwd, [gridbench, "dashboard", "--port", "0"]);
  try {
    const [url] = await readUntil(dashboard.stdout, /http:\S+(?=\n)/);
    for (
      const [path, part] of [["", "All off"], ["_islands/Live.js", "Whole level"], [
        "runs",
        "a miss",
      ]]
    ) {
      expect(await (await fetch(url + path)).text()).toContain(part);
    }
  } finally {
    dashboard.kill("SIGTERM");
  }
  expect((await dashboard.status).code).toBe(130);
}

async function installWithNpm(source: string): Promise<void> {
  const cwd = scratchFolder({ "package.json": "{}" });
  await run(cwd, ["npm", "install", "--no-audit", "--no-fund", source]);
  await useAsANewUser(cwd, join(cwd, "node_modules/.bin/gridbench"));
}

const npm = tool("npm");

testWith(npm, "it works when installed from a tarball", async () => {
  const folder = scratchFolder();
  await run(folder, ["npm", "pack", "--silent", ROOT]);
  await installWithNpm(join(folder, `gridbench-${version}.tgz`));
});

testWith([npm, tool("git")], "it works when installed from a git URL", async () => {
  await installWithNpm(`git+${toFileUrl(ROOT)}`);
});

Deno.test("it works when installed by deno install", async () => {
  const root = scratchFolder();
  const flags = ["-g", "-A", "--config", "deno.json", "--name", "gridbench", "--root", root];
  await run(ROOT, [Deno.execPath(), "install", ...flags, "main.ts"]);
  await useAsANewUser(scratchFolder(), join(root, "bin/gridbench"));
});
