import { databaseNameOf, MAX_DATABASES } from "@waybill/contracts";
import { WORKERS, type WorkerRole } from "../installation.ts";
import type { Account, Database } from "./account.ts";
import { type Config, resourcesOf } from "./config.ts";
import type { Placement, Stored } from "./placement.ts";
import { isSetUp } from "./plan-secrets.ts";

/** What the account has of one copy. */
export interface Survey {
  /** The names of each Worker's secrets. */
  held: Record<WorkerRole, string[]>;
  /** The main one, if it exists, comes first. */
  databases: Database[];
  /** How many the main one says are in use. Zero until there are several. */
  open: number;
  bucket?: Stored;
  queues: Stored[];
  /** The `WAYBILL_PUBLIC_URL` in force, if there is one, or the reason why that is not known. */
  address: { url?: string; unknown?: string };
}

export const NEW_ACCOUNT: Survey = {
  held: { edge: [], consumer: [], dashboard: [] },
  databases: [],
  open: 0,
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
  const databases = names.flatMap((name) => listed.filter((each) => each.name === name));
  const database = databases.find(({ name }) => name === resources.database);
  // New databases are made beside the main one, wherever the person who grows the deployment is.
  if (database && (placement.location || count > databases.length))
    database.location = await account.locateDatabase(database.name);
  const open = database ? await account.countOpenDatabases(database.name) : 0;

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
  return { held, databases, open, bucket, queues, address: source ? await account.readAddress(source) : {} };
}
