import { resolve } from "node:path";
import { MAX_DATABASES } from "@waybill/contracts";
import { badSetting, type Environment, settingsIn } from "../environment.ts";
import type { SettingValues } from "../secrets.ts";
import type { UserWorkerSource } from "./user-config.ts";

export interface RunnerOptions {
  /** 0 takes any free port. */
  port: number;
  dashboardPort: number;
  stateDir: string;
  offline: boolean;
  databases: number;
  settings: SettingValues;
  /** The pause between sweeps. With `null`, only `tick()` sweeps. */
  cronMs: number | null;
  /** Caps each queue's `max_batch_timeout`. */
  batchTimeoutSeconds: number;
  /** The user's own Worker, for the queues that Waybill fills. */
  consumer?: UserWorkerSource;
}

/** @throws {CliError} naming the first bad setting. */
export function readRunnerOptions(environment: Environment): RunnerOptions {
  const port = readPort(environment, "WAYBILL_PORT", 8787);
  const dashboardPort = readPort(environment, "WAYBILL_DASHBOARD_PORT", 8788);
  if (port !== 0 && port === dashboardPort) {
    throw badSetting(`The settings WAYBILL_PORT and WAYBILL_DASHBOARD_PORT must differ, but both are ${port}.`);
  }
  return {
    port,
    dashboardPort,
    stateDir: stateDirsOf(environment).dev,
    offline: isOffline(environment),
    databases: readDatabases(environment),
    settings: settingsIn(environment),
    cronMs: 2000,
    batchTimeoutSeconds: 0.05,
  };
}

/** Demo data never mixes with real data, even when WAYBILL_STATE_DIR is set for both. */
export function stateDirsOf({ WAYBILL_STATE_DIR: chosen }: Environment): { dev: string; demo: string } {
  if (chosen) return { dev: resolve(chosen), demo: resolve(chosen, "demo") };
  return { dev: resolve(".waybill"), demo: resolve(".waybill-demo") };
}

function isOffline({ WAYBILL_OFFLINE: text = "false" }: Environment): boolean {
  if (!/^(true|false|1|0)$/i.test(text)) throw badSetting("The setting WAYBILL_OFFLINE must be true or false.");
  return /^(true|1)$/i.test(text);
}

function readDatabases({ WAYBILL_DATABASES: text = "1" }: Environment): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > MAX_DATABASES) {
    throw badSetting(`The setting WAYBILL_DATABASES must be a whole number from 1 to ${MAX_DATABASES}.`);
  }
  return Number(text);
}

function readPort(environment: Environment, name: string, fallback: number): number {
  const text = environment[name] ?? String(fallback);
  if (!/^\d+$/.test(text) || Number(text) > 65_535) {
    throw badSetting(`The setting ${name} must be a port from 1 to 65535, or 0 for any free one.`);
  }
  return Number(text);
}
