import { databaseNameOf, MAX_DATABASES } from "@waybill/contracts";
import { WORKERS, type WorkerRole } from "../installation.ts";
import type { Account, Contents, Database } from "./account.ts";
import { type Config, resourcesOf } from "./config.ts";
import type { Placement, Stored } from "./placement.ts";
import { isSetUp } from "./plan-secrets.ts";
import { takeTurn, turnsOf } from "./turns.ts";

/** What the account has of one copy. */
export interface Survey {
  /** The names of each Worker's secrets. */
  held: Record<WorkerRole, string[]>;
  /** The main one, if it exists, comes first. */
  databases: Database[];
  /** How many the main one says are in use. Zero until there are several. */
  open: number;
  /** What is in each database that has a name of this copy's but is not in use. A foreign one is not in `databases`. */
  unopened: Record<string, Contents>;
  bucket?: Stored;
  queues: Stored[];
  /** The `WAYBILL_PUBLIC_URL` in force, if there is one, or the reason why that is not known. */
  address: { url?: string; unknown?: string };
}

export const NEW_ACCOUNT: Survey = {
  held: { edge: [], consumer: [], dashboard: [] },
  databases: [],
  open: 0,
  unopened: {},
  queues: [],
  address: {},
};

/** Only reads. `needsAddress` is false when the deploy is about to set another. `count` is of the databases asked for. */
export async function survey(
  account: Account,
  config: Config,
  { placement, needsAddress, count = 1 }: { placement: Placement; needsAddress: boolean; count?: number | undefined },
): Promise<Survey> {
  const resources = resourcesOf(config);
  const held = { ...NEW_ACCOUNT.held };
  for (const worker of WORKERS) held[worker] = await account.listSecrets(worker);

  const listed = await account.listDatabases();
  const names = Array.from({ length: MAX_DATABASES }, (_, number) => databaseNameOf(resources.database, number));
  const named = names.flatMap((name) => listed.filter((each) => each.name === name));
  const database = named.find(({ name }) => name === resources.database);
  const open = database ? await account.countOpenDatabases(database.name) : 0;
  const unopened: Survey["unopened"] = {};
  for (const turn of turnsOf(named.filter(({ name }) => names.indexOf(name) >= Math.max(open, 1)))) {
    await takeTurn(turn, async ({ name }) => {
      unopened[name] = await account.inspectDatabase(name, names.indexOf(name));
    });
  }
  const databases = named.filter(({ name }) => unopened[name] !== "foreign");
  // New databases are made beside the main one, wherever the person who grows the deployment is.
  const isShort = names.slice(0, count).some((name) => !named.some((each) => each.name === name));
  if (database && (placement.location || isShort)) database.location = await account.locateDatabase(database.name);

  // One name can be a bucket in each jurisdiction. Missing the one in use would start an empty one in its place.
  const written = config.env.consumer.r2_buckets[0]?.jurisdiction;
  const likely = [written, database?.jurisdiction, placement.jurisdiction].filter(Boolean);
  let bucket: Stored | undefined;
  for (const jurisdiction of new Set([...likely, undefined])) {
    bucket ??= await account.findBucket(resources.bucket, jurisdiction);
  }

  const queues: Stored[] = [];
  for (const name of resources.queues) {
    const queue = await account.findQueue(name);
    if (queue) queues.push(queue);
  }

  // The edge comes first, since its address is the one that signatures must name.
  const source = needsAddress ? WORKERS.find((worker) => isSetUp(worker, held[worker])) : undefined;
  return { held, databases, open, unopened, bucket, queues, address: source ? await account.readAddress(source) : {} };
}
