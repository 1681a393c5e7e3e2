import { join } from "node:path";
import type { V4WorkerOptions } from "miniflare";
import { readIfPresent } from "../files.ts";
import { ROOT, type WorkerRole } from "../installation.ts";
import { buildFromSource } from "./build-from-source.ts";
import type { Migration } from "./supervisor/protocol.ts";

export interface WorkerModule {
  type: "ESModule" | "Text";
  path: string;
  contents: string;
}

/** One environment of wrangler.toml, in Miniflare's terms. */
export interface WorkerConfig {
  name: string;
  options: V4WorkerOptions & {
    queueProducers: Record<string, { queueName: string }>;
    queueConsumers: Record<string, { maxBatchTimeout?: number; deadLetterQueue?: string }>;
  };
}

/** All that the runner needs of the source, as plain data. */
export interface Build {
  configs: Record<WorkerRole, WorkerConfig>;
  /** Each Worker's bundle, its main module first. */
  modules: Record<WorkerRole | "supervisor", WorkerModule[]>;
  migrations: Migration[];
}

export const PREBUILT_FILE = "build.json";

/** The published package comes with its build. A checkout builds whatever has changed since last time. */
export async function loadBuild(root: string = ROOT): Promise<Build> {
  const prebuilt = await readIfPresent(join(root, PREBUILT_FILE));
  return prebuilt === undefined ? buildFromSource(root) : JSON.parse(prebuilt);
}
