import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Build, loadBuild } from "@waybill/cli";
import { bindingOf } from "@waybill/contracts";
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from "miniflare";

export const build: Build = await loadBuild();

export const TOKEN = "a-token-for-the-benchmarks";

/** A Worker as it would be deployed, on the database `db`. `preload` is a module that runs before it. */
export function builtWorker(
  role: "edge" | "consumer" | "dashboard",
  name: string,
  db: string,
  preload?: string,
): V4WorkerOptions {
  const { compatibilityDate, compatibilityFlags, queueProducers } = build.configs[role].options;
  const modules = structuredClone(build.modules[role]);
  if (preload && modules[0]) {
    modules[0].contents = `import "./preload.js";${modules[0].contents}`;
    modules.push({ type: "ESModule", path: "preload.js", contents: preload });
  }
  const bindings = { WAYBILL_ADMIN_TOKEN: TOKEN, WAYBILL_ENCRYPTION_KEY: TOKEN + TOKEN };
  return {
    name,
    modules,
    compatibilityDate,
    // So that a call to the queue handler lasts until its sender has finished.
    compatibilityFlags: compatibilityFlags?.filter((flag) => flag !== "queue_consumer_no_wait_for_wait_until"),
    queueProducers,
    bindings,
    d1Databases: { DB: db },
    r2Buckets: { OBJECTS: db },
  };
}

/** The same Worker, bound to `count` databases in all. */
export function onDatabases(count: number, worker: V4WorkerOptions): V4WorkerOptions {
  const { DB } = worker.d1Databases as { DB: string };
  const databases = Array.from({ length: count }, (_, number) => [bindingOf(number), number ? `${DB}-${number}` : DB]);
  return { ...worker, d1Databases: Object.fromEntries(databases) };
}

/** A Worker's databases, by number. */
export async function databasesOf(miniflare: Miniflare, worker: string): Promise<[D1Database, ...D1Database[]]> {
  const bindings = await miniflare.getBindings<{ DB: D1Database } & Record<string, D1Database>>(worker);
  const databases: [D1Database, ...D1Database[]] = [bindings.DB];
  for (let db = bindings[bindingOf(1)]; db; db = bindings[bindingOf(databases.length)]) databases.push(db);
  return databases;
}

export function scriptWorker(name: string, script: string, options: Partial<V4WorkerOptions> = {}): V4WorkerOptions {
  const { compatibilityDate } = build.configs.edge.options;
  return { name, modules: true, script, compatibilityDate, ...options } as V4WorkerOptions;
}

/** Runs `work` on a workerd of its own, with the databases of each Worker in `migrate` ready, and stored on disk. */
export async function withWorkerd<Result>(
  { workers, migrate = [], ...options }: { workers: V4WorkerOptions[]; migrate?: string[]; inspectorPort?: number },
  work: (miniflare: Miniflare) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "waybill-bench-"));
  const handleStructuredLogs = ({ level, message }: { level: string; message: string }): void => {
    if (level === "error") console.error(message);
  };
  const shared = { cf: false, host: "127.0.0.1", resourcePersistencePath: folder, handleStructuredLogs };
  const miniflare = new Miniflare(convertV4MiniflareOptions({ ...shared, ...options, workers }));
  try {
    for (const name of migrate) {
      for (const db of await databasesOf(miniflare, name)) {
        await db.batch(build.migrations.flatMap(({ statements }) => statements.map((sql) => db.prepare(sql))));
      }
    }
    return await work(miniflare);
  } finally {
    await miniflare.dispose();
    await rm(folder, { recursive: true, force: true });
  }
}
