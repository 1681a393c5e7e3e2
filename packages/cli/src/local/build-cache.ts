import { createHash } from "node:crypto";
import { globSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readIfPresent, writePrivately } from "../files.ts";
import { tryLock } from "./lock.ts";

interface CachedStep<Value> {
  root: string;
  name: string;
  /** Globs, from `root`, of the files that the result depends on. */
  inputs: string[];
  make(): Promise<Value>;
}

/** Runs a build step unless its inputs are unchanged. Runners that start together share one run of it. */
export async function cached<Value>({ root, name, inputs, make }: CachedStep<Value>): Promise<Value> {
  const folder = join(root, "node_modules", ".cache", "waybill", name);
  const file = join(folder, "result.json");
  mkdirSync(folder, { recursive: true });

  const read = async (digest: string): Promise<{ value: Value } | undefined> => {
    const stored = JSON.parse((await readIfPresent(file)) ?? "{}");
    return stored.digest === digest ? stored : undefined;
  };

  for (;;) {
    const digest = digestOf(root, inputs);
    const stored = await read(digest);
    if (stored) return stored.value;

    const lock = await tryLock(folder, "building");
    if (!lock) {
      await sleep(200);
      continue;
    }
    try {
      // Whoever held the lock may have finished since the first look.
      const fresh = await read(digest);
      if (fresh) return fresh.value;
      const value = await make();
      await writePrivately(file, JSON.stringify({ digest, value }));
      return value;
    } finally {
      lock.release();
    }
  }
}

function digestOf(root: string, inputs: string[]): string {
  const hash = createHash("sha256");
  const paths = globSync(inputs, { cwd: root }).filter((path) => !/\.(test|fixture)\.tsx?$/.test(path));
  for (const path of paths.sort()) hash.update(`\0${path}\0`).update(readFileSync(join(root, path)));
  return hash.digest("hex");
}
