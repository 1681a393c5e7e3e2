// npm runs `prepare` before it packs, which is also how it installs from a git URL. This file is JavaScript because
// it may be run by Node 20, before anything is installed.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";

/** What npm was asked to do with the package, which must not apply to installing the tools that build it. */
const CALLERS_FLAGS = /^(npm_config_(dry_run|json|global|location|omit|production|ignore_scripts)|NODE_ENV)$/i;

// pnpm runs `prepare` on every install in a checkout, where the source is run as it is.
if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CALLERS_FLAGS.test(name)));
  // Scripts read the tarball's name from stdout, so the build writes to stderr.
  const { status } = spawnSync("npm run --silent build", { shell: true, stdio: ["ignore", 2, 2], env });
  process.exitCode = status ?? 1;
}
