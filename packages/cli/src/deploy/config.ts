// wrangler.toml describes one copy of Waybill, with one database and in no jurisdiction. Any other is deployed from a file derived from it.
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { bindingOf } from "@waybill/contracts";
import { InvalidArgumentError } from "commander";
import { parse, stringify } from "smol-toml";
import * as z from "zod";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { createWrangler, type Wrangler } from "../wrangler.ts";

const FIRST_COPY = "waybill";

const listOf = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodDefault<z.ZodArray<z.ZodObject<Shape, z.core.$loose>>> => z.array(z.looseObject(shape)).default([]);

const Worker = z.looseObject({
  name: z.string(),
  main: z.string(),
  vars: z.record(z.string(), z.unknown()).default({}),
  d1_databases: listOf({
    binding: z.string(),
    database_name: z.string(),
    migrations_dir: z.string().default("migrations"),
  }),
  r2_buckets: listOf({ bucket_name: z.string(), jurisdiction: z.string().optional() }),
  services: listOf({ service: z.string() }),
  queues: z
    .looseObject({
      producers: listOf({ queue: z.string() }),
      consumers: listOf({ queue: z.string(), dead_letter_queue: z.string().optional() }),
    })
    .prefault({}),
});
const Config = z.looseObject({ env: z.object({ edge: Worker, consumer: Worker, dashboard: Worker }) });
export type Config = z.infer<typeof Config>;

/** What a configuration expects to find in the account. */
export interface Resources {
  workers: Record<WorkerRole, string>;
  database: string;
  bucket: string;
  queues: string[];
}

export async function readConfig(root: string): Promise<Config> {
  return Config.parse(parse(await readFile(join(root, "wrangler.toml"), "utf8")));
}

export function resourcesOf({ env }: Config): Resources {
  const queues = WORKERS.map((role) => env[role].queues).flatMap(({ producers, consumers }) => [
    ...producers.map(({ queue }) => queue),
    ...consumers.flatMap(({ queue, dead_letter_queue }) => [queue, dead_letter_queue ?? queue]),
  ]);
  return {
    workers: { edge: env.edge.name, consumer: env.consumer.name, dashboard: env.dashboard.name },
    database: z.string().parse(env.consumer.d1_databases[0]?.database_name),
    bucket: z.string().parse(env.consumer.r2_buckets[0]?.bucket_name),
    queues: [...new Set(queues)],
  };
}

/**
 * Gives the name that all of a copy's resources begin with. It always starts with `waybill`, so that `--name staging`
 * cannot take over a database or a bucket of that name which belongs to something else.
 */
export function parseCopyName(text: string): string {
  if (text === FIRST_COPY) return text;
  const own = text.replace(/^waybill-/, "");
  if (own.length > 30 || !/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(own)) {
    throw new InvalidArgumentError("Give up to 30 lower-case letters, digits and hyphens, such as staging or eu-2.");
  }
  return `${FIRST_COPY}-${own}`;
}

/** A copy that shares nothing with the first. Names keep their endings, by which the consumer knows its queues. */
export function copyNamed(config: Config, name: string = FIRST_COPY): Config {
  if (name === FIRST_COPY) return config;
  const rename = (old: string): string => name + (/^waybill(-.*|)$/.exec(old)?.[1] ?? `-${old}`);
  const ownWorkers = WORKERS.map((role) => config.env[role].name);
  const { route: _route, routes: _routes, ...shared } = config;
  return withEachWorker(shared as Config, (worker) => {
    // A route, an address or an id that was written into wrangler.toml is the first copy's.
    for (const key of ["route", "routes"]) delete worker[key];
    delete worker.vars.WAYBILL_PUBLIC_URL;
    if (worker.name !== config.env.consumer.name) delete worker.workers_dev;
    worker.name = rename(worker.name);
    for (const database of worker.d1_databases) {
      delete database.database_id;
      database.database_name = rename(database.database_name);
    }
    for (const bucket of worker.r2_buckets) bucket.bucket_name = rename(bucket.bucket_name);
    for (const binding of worker.services) {
      if (ownWorkers.includes(binding.service)) binding.service = rename(binding.service);
    }
    for (const end of [...worker.queues.producers, ...worker.queues.consumers]) end.queue = rename(end.queue);
    for (const consumer of worker.queues.consumers) {
      if (consumer.dead_letter_queue) consumer.dead_letter_queue = rename(consumer.dead_letter_queue);
    }
  });
}

/** R2 keeps each jurisdiction's buckets apart, so a binding that names none would mean another bucket. */
export function withBucketIn(config: Config, jurisdiction: string | undefined): Config {
  return withEachWorker(config, ({ r2_buckets }) => {
    for (const bucket of r2_buckets) {
      if (jurisdiction) bucket.jurisdiction = jurisdiction;
      else delete bucket.jurisdiction;
    }
  });
}

/** Binds the consumer and the dashboard to every database. The edge never touches an order, and needs only the main one. */
export function withDatabases(config: Config, names: string[]): Config {
  return withEachWorker(config, ({ name, d1_databases }) => {
    const [main] = d1_databases;
    if (!main || name === config.env.edge.name) return;
    const all = names.map((database_name, number) => ({
      binding: bindingOf(number),
      database_name,
      migrations_dir: main.migrations_dir,
    }));
    d1_databases.push(...all.slice(1));
  });
}

/** Does the work with a wrangler that reads this configuration. */
export async function withWrangler<Value>(
  root: string,
  config: Config,
  work: (wrangler: Wrangler) => Promise<Value>,
): Promise<Value> {
  if (isDeepStrictEqual(config, await readConfig(root))) return work(createWrangler(root));
  const movable = withEachWorker(config, (worker) => {
    worker.main = resolve(root, worker.main);
    for (const database of worker.d1_databases) database.migrations_dir = resolve(root, database.migrations_dir);
  });
  const folder = await mkdtemp(join(tmpdir(), "waybill-config-"));
  try {
    const file = join(folder, "wrangler.toml");
    await writeFile(file, stringify(movable));
    return await work(createWrangler(root, file));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function withEachWorker(config: Config, change: (worker: z.infer<typeof Worker>) => void): Config {
  const changed = Config.parse(structuredClone(config));
  for (const role of WORKERS) change(changed.env[role]);
  return changed;
}
