import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "smol-toml";
import * as z from "zod";
import { WORKERS, type WorkerRole } from "../installation.ts";

const listOf = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodDefault<z.ZodArray<z.ZodObject<Shape>>> =>
  z.array(z.object(shape)).default([]);

const Worker = z.object({
  name: z.string(),
  d1_databases: listOf({ database_name: z.string() }),
  r2_buckets: listOf({ bucket_name: z.string() }),
  queues: z
    .object({
      producers: listOf({ queue: z.string() }),
      consumers: listOf({ queue: z.string(), dead_letter_queue: z.string().optional() }),
    })
    .prefault({}),
});
const Config = z.object({ env: z.object({ edge: Worker, consumer: Worker, dashboard: Worker }) });

/** What wrangler.toml expects to find in the account. */
export interface Resources {
  workers: Record<WorkerRole, string>;
  database: string;
  buckets: string[];
  queues: string[];
}

export async function readResources(root: string): Promise<Resources> {
  const { env } = Config.parse(parse(await readFile(join(root, "wrangler.toml"), "utf8")));
  const all = WORKERS.map((role) => env[role]);
  const queues = all.flatMap(({ queues: { producers, consumers } }) => [
    ...producers.map(({ queue }) => queue),
    ...consumers.flatMap(({ queue, dead_letter_queue }) => [queue, dead_letter_queue ?? queue]),
  ]);
  return {
    workers: { edge: env.edge.name, consumer: env.consumer.name, dashboard: env.dashboard.name },
    database: z.string().parse(env.consumer.d1_databases[0]?.database_name),
    buckets: [...new Set(all.flatMap(({ r2_buckets }) => r2_buckets.map(({ bucket_name }) => bucket_name)))],
    queues: [...new Set(queues)],
  };
}
