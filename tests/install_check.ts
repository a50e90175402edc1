// `deno task test:install`: installs this checkout in each supported way, and uses it from outside.
import { join, toFileUrl } from "@std/path";
import { botFor, createGame, expect } from "gridbench";
import { gzipSync } from "node:zlib";
import { browser, launchBrowser } from "./support/browser.ts";
import { readUntil, scratchFolder } from "./support/cli.ts";
import { siteShows, WIZARD } from "./support/own_game.ts";
import { ROOT, testWith, tool } from "./support/tools.ts";

const { version } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));

/** What a user of the library has. */
const USER_TOOLS = ["typescript@7.1.2", "esbuild@0.28.2", "vite@8.4.5", "rot-js@2.0.3"];

function start(cwd: string, [program, ...args]: string[], env = {}): Deno.ChildProcess {
  const piped = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  return new Deno.Command(program, { args, cwd, env: { NO_COLOR: "1", ...env }, ...piped }).spawn();
}

async function run(
  cwd: string,
  line: string[],
  { input = "", code = 0, env = {} } = {},
): Promise<string> {
  const child = start(cwd, line, env);
  await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const output = await child.output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) =>
    new TextDecoder().decode(bytes)
  );
  expect(output.code, `${line.join(" ")}\n${stdout}${stderr}`).toBe(code);
  return stdout;
}

async function useAsANewUser(cwd: string, gridbench: string, env = {}): Promise<void> {
  const use = (args: string[], options = {}) => run(cwd, [gridbench, ...args], { ...options, env });
  expect(await use(["--version"])).toBe(`${version}\n`);
  expect(await use(["demo", "--once"])).toMatch(/PWM frequency +976\.563/);
  await Deno.writeTextFile(
    join(cwd, "miss.ts"),
    `import { scenario } from "gridbench";
     scenario("a miss", (bench) => bench.measure("one", 1, { min: 2 }));`,
  );
  await use(["run", "miss.ts"], { code: 1 });
  await use(["run", "absent.ts"], { code: 2 });
  const input = "game.wait(7)\ngame.player.fullness\n";
  expect(await use(["repl"], { input })).toContain("493");
  await use(["init"]);
  expect(await use(["test"])).toMatch(/[1-9]\d* passed/);

  const dashboard = start(cwd, [gridbench, "dashboard", "--port", "0"], env);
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

  const viewer = start(cwd, [gridbench, "pwm", "uno", "--dashboard", "--port", "0"], env);
  try {
    const [url] = await readUntil(viewer.stdout, /http:\S+(?=\n)/);
    expect(await (await fetch(url)).text()).toContain("pin 9 duty");
    expect(await (await fetch(new URL("/_islands/Capture.js", url))).text()).toContain("Show all");
  } finally {
    viewer.kill("SIGTERM");
  }
  expect((await viewer.status).code).toBe(0);
}

/** Runs with an empty Deno cache, and a registry that has nothing. Nothing may be asked of it. */
async function useWithNoNetwork(cwd: string, gridbench: string): Promise<void> {
  const asked: string[] = [];
  await using registry = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => {
      asked.push(url);
      return new Response(null, { status: 404 });
    },
  );
  const DENO_DIR = scratchFolder(), NPM_CONFIG_REGISTRY = `http://127.0.0.1:${registry.addr.port}/`;
  await useAsANewUser(cwd, gridbench, { DENO_DIR, NPM_CONFIG_REGISTRY });
  expect(asked).toEqual([]);
  expect(Deno.statSync(join(DENO_DIR, "gen")).isDirectory).toBe(true);
}

/** Each built-in rule set after 300 actions of its bot, as a function's source and as it runs here. */
function hashes() {
  return ["cave", "scavenger"].map((rules) => {
    const game = createGame({ rules, seed: 7 });
    game.until(() => false, 300, botFor(game));
    return game.hash();
  }).join();
}

const LIBRARY_USES = {
  "hashes.mjs": `import { botFor, createGame } from "gridbench/core";
    globalThis.hashes = (${hashes})();
    console.log(globalThis.hashes);`,
  "documents.mjs": `import * as core from "gridbench/core";
    const rules = await core.parseGameJson('{ "name": "mine" }');
    const game = core.createGame({ rules }), screen = new core.PlaySession(game, { width: 80, height: 24 });
    for (const key of "x?") screen.handle({ type: "key", key });
    console.log(/arrows/.test(screen.render().toText()), core.loadGame(game.save()).hash() === game.hash(),
      !core.verifyRecording(game.recording()).mismatch);`,
  "rules.ts": WIZARD,
  "typed.ts": `import { createGame } from "gridbench/core";
    import rules from "./rules.js";
    const game = createGame({ rules });
    game.on("turn", ({ turn }) => turn.toFixed());
    // @ts-expect-error: there is no such direction.
    game.move("up");
    // @ts-expect-error: hp is a number.
    game.player.hp.length;`,
  "page.ts": `import { playInPage } from "gridbench/browser";
    import "./hashes.mjs";
    import rules from "./rules.js";
    playInPage(document.body, { rules });`,
  "index.html": '<body style="height: 600px"><script type="module" src="page.ts"></script></body>',
  "version.ts": `import { scenario } from "gridbench";
    import manifest from "rot-js/package.json" with { type: "json" };
    import * as ROT from "rot-js";
    scenario("rot.js", () => console.log("rot.js", manifest.version, typeof ROT.RNG.getUniform));`,
};

async function playBuiltPages(cwd: string, folders: string[]): Promise<void> {
  const serveFile = ({ url }: Request) => {
    const { pathname } = new URL(url), type = pathname.endsWith(".js") ? "javascript" : "html";
    return Deno.readFile(join(cwd, pathname)).then(
      (bytes) => new Response(bytes, { headers: { "content-type": `text/${type}` } }),
      () => new Response(null, { status: 404 }),
    );
  };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, serveFile);
  await using chromium = await launchBrowser();
  for (const folder of folders) {
    const page = await chromium.newPage();
    await page.goto(`http://127.0.0.1:${server.addr.port}/${folder}/index.html`);
    await siteShows(page, "Rid the tower of rats.");
    await page.keyboard.press("p");
    await siteShows(page, "Pray for what?");
    if (folder !== "site") expect(await page.evaluate("hashes")).toBe(hashes());
  }
}

async function useTheLibrary(cwd: string): Promise<void> {
  const bin = (name: string) => join(cwd, "node_modules/.bin", name);
  for (const [name, text] of Object.entries(LIBRARY_USES)) {
    Deno.writeTextFileSync(join(cwd, name), text);
  }
  await run(cwd, ["npm", "install", "--no-audit", "--no-fund", ...USER_TOOLS]);
  expect(await run(cwd, ["node", "hashes.mjs"])).toBe(`${hashes()}\n`);
  expect(await run(cwd, ["node", "documents.mjs"])).toBe("true true true\n");

  const tsc = [bin("tsc"), "--strict", "--noEmit", "--target", "es2022"];
  await run(cwd, [...tsc, "--module", "nodenext", "--lib", "es2022", "typed.ts"]);
  await run(cwd, [...tsc, "--module", "preserve", "page.ts"]);

  const esbuild = [bin("esbuild"), "--bundle", "--minify", "--format=esm", "--platform=browser"];
  const whole = await run(cwd, esbuild, { input: 'export * from "gridbench/core";' });
  expect(whole).not.toMatch(/firmata|serialport|avr8js|\bDeno\.|"node:/i);
  console.log(`gridbench/core: ${gzipSync(whole).length} bytes, minified and gzipped`);

  await run(cwd, [...esbuild, "page.ts", "--outfile=esbuilt/page.js"]);
  Deno.writeTextFileSync(
    join(cwd, "esbuilt/index.html"),
    LIBRARY_USES["index.html"].replace(".ts", ".js"),
  );
  await run(cwd, [bin("vite"), "build", "--base", "./", "--outDir", "vited"]);
  await run(cwd, [bin("gridbench"), "build", "--rules", "rules.ts"]);
  await playBuiltPages(cwd, ["esbuilt", "vited", "site"]);

  expect(await run(cwd, [bin("gridbench"), "run", "version.ts"])).toContain(
    "rot.js 2.0.3 function",
  );
}

async function installWithNpm(source: string): Promise<void> {
  const cwd = scratchFolder({ "package.json": '{ "type": "module" }' });
  await run(cwd, ["npm", "install", "--no-audit", "--no-fund", source]);
  await useWithNoNetwork(cwd, join(cwd, "node_modules/.bin/gridbench"));
  await useTheLibrary(cwd);
}

const npm = tool("npm");

testWith([npm, browser], "it works when installed from a tarball", async () => {
  const folder = scratchFolder();
  await run(folder, ["npm", "pack", "--silent", ROOT]);
  await installWithNpm(join(folder, `gridbench-${version}.tgz`));
});

testWith([npm, browser, tool("git")], "it works when installed from a git URL", async () => {
  await installWithNpm(`git+${toFileUrl(ROOT)}`);
});

Deno.test("it works when installed by deno install", async () => {
  const root = scratchFolder();
  const flags = ["-g", "-A", "--config", "deno.json", "--name", "gridbench", "--root", root];
  await run(ROOT, [Deno.execPath(), "install", ...flags, "main.ts"]);
  await useAsANewUser(scratchFolder(), join(root, "bin/gridbench"));
});
