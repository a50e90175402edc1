#!/usr/bin/env node
// The `gridbench` command that npm installs: it runs main.ts on Deno, as if it were that process.
"use strict";
const { spawn } = require("node:child_process");
const { existsSync } = require("node:fs");
const { constants } = require("node:os");
const { join } = require("node:path");
const process = require("node:process");

/** The executable itself, since the `deno` package's own launcher passes on no signals. */
function findDeno() {
  try {
    return require("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

const root = join(__dirname, "..");
const packedImports = join(root, "dist", "imports.json");
// Our config makes "gridbench" resolve in a script in any folder. The npm package has one that
// leads to the packages inside it. A checkout, which alone has tests/, uses its own.
const config = !existsSync(join(root, "tests")) && existsSync(packedImports)
  ? ["--config", join(root, "dist", "deno.json"), "--import-map", packedImports]
  : ["--config", join(root, "deno.json")];
const child = spawn(
  findDeno(),
  ["run", "-A", "--quiet", ...config, join(root, "main.ts"), ...process.argv.slice(2)],
  { stdio: "inherit" },
);

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // On Windows the console tells the child itself, and `kill` would end it with its outputs on.
  process.on(signal, () => process.platform === "win32" || child.kill(signal));
}
child.on("error", (error) => {
  console.error(`Cannot start Deno: ${error.message}\nInstall it with: npm install deno@2.9.6`);
  process.exit(2);
});
child.on("exit", (code, signal) => {
  // Windows' code for a process that Ctrl-C has ended before it listened.
  if (code === 0xc000013a) process.exit(130);
  process.exit(code ?? 128 + constants.signals[signal]);
});
