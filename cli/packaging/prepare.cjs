// npm's `prepare` step: runs `deno task pack`, with whichever Deno there is.
"use strict";
const { spawnSync } = require("node:child_process");
const { join } = require("node:path");
const process = require("node:process");

const { peerDependencies } = require("../../package.json");

// Under `npm install -g`, these would make npx install its Deno as a global package, and fail.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location)$/i.test(name)),
);
const options = { cwd: join(__dirname, "..", ".."), env, shell: true };

// npm puts the peer dependency on the PATH, where it has installed that.
const hasDeno = /^deno 2\.(9|\d\d)/.test(spawnSync("deno --version", options).stdout);
const deno = hasDeno ? "deno" : `npx -y "deno@${peerDependencies.deno}"`;
process.exit(spawnSync(`${deno} task --quiet pack`, { ...options, stdio: "inherit" }).status ?? 1);
