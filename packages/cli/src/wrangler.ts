import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { text } from "node:stream/consumers";

/** Keeps wrangler and Miniflare from calling out for telemetry, updates or a sample `request.cf`. */
const NO_CALLS_HOME = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
};

/** Workers Builds sets these for its one Worker. With them, wrangler would upload all three under that one's name. */
const NO_FORCED_NAME = { WRANGLER_CI_OVERRIDE_NAME: undefined, WRANGLER_CI_MATCH_TAG: undefined };

export interface WranglerResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

/** Runs one wrangler command to its end. It has no terminal, so it never prompts. */
export type Wrangler = (args: string[], options?: { env?: Record<string, string> }) => Promise<WranglerResult>;

/** wrangler's `bin` only starts a second Node on this file, and a deploy would pay for that some thirty times. */
function installedWrangler(): string {
  return createRequire(import.meta.url).resolve("wrangler");
}

/** Loading wrangler takes over a second, so only those who need it do. */
export function importWrangler(): Promise<typeof import("wrangler")> {
  Object.assign(process.env, NO_CALLS_HOME);
  return import("wrangler");
}

export function createWrangler(root: string, configFile = "wrangler.toml"): Wrangler {
  // Left to search, wrangler prefers a wrangler.jsonc in any parent folder, such as that of the project we are in.
  const config = ["--config", resolve(root, configFile)];
  return async (args, { env } = {}) => {
    const child = spawn(process.execPath, ["--no-warnings", installedWrangler(), ...args, ...config], {
      cwd: root,
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
      // Answers are read from wrangler's output, which another log level would hide or dilute.
      env: { ...process.env, ...NO_CALLS_HOME, ...NO_FORCED_NAME, WRANGLER_LOG: "log", FORCE_COLOR: "0", ...env },
    });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { ok: status === 0, stdout, stderr };
  };
}
