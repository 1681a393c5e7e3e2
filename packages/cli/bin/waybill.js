#!/usr/bin/env node
// Miniflare and wrangler need Node 22. On an older one this starts again on the Node that the package depends on.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// A checkout runs its source. The published package has only the build.
const MAIN = ["../src/main.ts", "../../../dist/cli/main.js"]
  .map((path) => new URL(path, import.meta.url))
  .find(existsSync);

/** @returns {string | undefined} */
function findNewerNode() {
  const folder = join(dirname(createRequire(import.meta.url).resolve("node/package.json")), "bin");
  return [join(folder, "node.exe"), join(folder, "node")].find(existsSync);
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major > 22 || (major === 22 && minor >= 19)) {
  await import(MAIN.href);
} else {
  const node = findNewerNode();
  if (!node) {
    console.error("error: waybill needs Node 22.19 or later. Upgrade, or let it fetch one: npm rebuild node");
    process.exit(1);
  }
  // The variable has the command stop if this process is killed, as it does under npm.
  const env = { npm_lifecycle_event: "waybill", ...process.env };
  const child = spawn(node, [fileURLToPath(MAIN), ...process.argv.slice(2)], { stdio: "inherit", env });
  // On Windows the console has already told the child, and `kill` would end it outright.
  const passOn = (signal) => process.platform === "win32" || child.kill(signal);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, passOn);
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
