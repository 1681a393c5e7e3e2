import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { runProgram } from "@waybill/cli";
import { onTestFinished } from "vitest";
import { createClient } from "../support/client.ts";
import { eventually } from "../support/eventually.ts";
import { SCRATCH } from "../support/scratch.ts";

const MAIN = join(import.meta.dirname, "../../packages/cli/src/main.ts");

export function temporaryFolder() {
  const folder = mkdtempSync(join(SCRATCH, "waybill-cli-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function jsonLines(text: string) {
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** Starts a command in this process. `printed` fills as it runs. */
export function beginWaybill(args: string[], environment: Record<string, string>) {
  const printed = { stdout: "", stderr: "" };
  const into = (name: keyof typeof printed) =>
    new Writable({
      write(chunk, _encoding, done) {
        printed[name] += chunk;
        done();
      },
    }) as NodeJS.WriteStream;
  const interrupt = new AbortController();
  const exited = runProgram(args, {
    stdout: into("stdout"),
    stderr: into("stderr"),
    // Never the checkout's own state folder, where a developer's runner may be found.
    loadEnvironment: async () => ({ WAYBILL_STATE_DIR: join(tmpdir(), "waybill-cli-absent"), ...environment }),
    listenForInterrupt: () => interrupt.signal,
  });
  return { printed, exited, interrupt: () => interrupt.abort() };
}

export async function runWaybill(args: string[], environment: Record<string, string> = {}) {
  const { printed, exited } = beginWaybill(args, environment);
  const code = await exited;
  return { code, ...printed, json: args.includes("--json") ? jsonLines(printed.stdout).at(-1) : undefined };
}

/** Starts a command as a terminal would: in a process group of its own. */
export function spawnWaybill(args: string[], cwd: string, settings: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(WAYBILL|SHOPIFY)_/.test(name));
  const local = { WAYBILL_OFFLINE: "true", WAYBILL_PORT: "0", WAYBILL_DASHBOARD_PORT: "0" };
  const env = { ...Object.fromEntries(inherited), ...local, ...settings };
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env, detached: true });
  const printed = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (printed.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (printed.stderr += text));
  const exited = once(child, "close").then(([code]) => code);
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const signalGroup = (signal: NodeJS.Signals) => isRunning() && process.kill(-Number(child.pid), signal);
  onTestFinished(async () => {
    signalGroup("SIGKILL");
    await exited;
  });
  return { printed, exited, isRunning, signalGroup };
}

export async function startDev(cwd: string, settings: Record<string, string> = {}, args: string[] = []) {
  const dev = spawnWaybill(["dev", "--quiet", ...args], cwd, settings);
  await eventually(() => {
    if (dev.isRunning() && !dev.printed.stdout.includes("Sign in")) throw new Error("The runner is not ready.");
  }, 100);
  if (!dev.isRunning()) throw new Error(`The runner ended: ${dev.printed.stderr}`);
  const address = JSON.parse(readFileSync(join(cwd, ".waybill/runner.json"), "utf8"));
  return { ...dev, ...address, ...createClient(address) };
}
