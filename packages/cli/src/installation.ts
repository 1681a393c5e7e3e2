import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

export const WORKERS = ["edge", "consumer", "dashboard"] as const;
export type WorkerRole = (typeof WORKERS)[number];

function folderWith(file: string, start: string): string {
  if (existsSync(join(start, file))) return start;
  if (dirname(start) === start) throw new Error(`This installation of Waybill has no ${file}.`);
  return folderWith(file, dirname(start));
}

/** The folder that holds wrangler.toml: a checkout, or `dist` in the published package. */
export const ROOT = folderWith("wrangler.toml", import.meta.dirname);
