// A backup reads a page at a time while traffic goes on, so its tables are from different moments. The order of the
// parts makes every difference one that `mend.ts` can settle: an order is read before all that follows from it, so
// nothing that it counts on is missing, and tombstones are read after those, so whatever went away meanwhile has one.
// The directory comes last. An entry is made before anything is stored under it, so it covers all the rest.
import type { BackupPart, BackupSource, Place } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { databasesOf, inEach, mainOf } from "../routing/databases.ts";
import { countOpenDatabases } from "../routing/open.ts";
import { LAST_RESTORE } from "../sql/restoring.ts";
import { sql } from "../sql/statement.ts";
import { COMPANIONS, LETTERS, MOVING } from "./read.ts";
import { LASTING, numbersIn, PASSING, reachOf, readMigrations, readSchema } from "./tables.ts";

/** Read before and after their owners, so that one which is made or deleted meanwhile is not saved without its own. */
const SECRETS = ["secrets", "withheld"];

/** Letters come before the deliveries, because one is deleted only once it has become a delivery. */
const FIRST = ["marks", ...LETTERS, "orders", "registrations", "deliveries", "changes", "notifications", ...SECRETS];
const LAST = [...SECRETS, "tombstones", "placements"];

export async function readBackupSource(bindings: Bindings): Promise<BackupSource> {
  const main = mainOf(bindings);
  const databases = await countOpenDatabases(main);
  const last = await sql`SELECT ${LAST_RESTORE} AS id`.first<{ id: string | null }>(main);
  const migrations = await readMigrations(databasesOf(bindings).slice(0, databases));
  return { migrations, restored: last?.id ?? null, databases };
}

/** Each table is read in every database before the next is read in any. */
export async function listBackupParts(
  bindings: Bindings,
  { databases, erasuresOnly }: { databases: number; erasuresOnly: boolean },
  now: number,
): Promise<BackupPart[]> {
  const schema = await readSchema(mainOf(bindings));
  const placed = new Set([...FIRST, ...LAST, ...PASSING, ...[...COMPANIONS.values()].flat()]);
  const all = [...FIRST, ...[...schema.keys()].filter((name) => !placed.has(name)), ...LAST];
  const names = erasuresOnly ? [...new Set(all)].filter((part) => LASTING.has(part)) : all;
  const ends = databases > 1 ? await inEach(databasesOf(bindings).slice(0, databases), findEndOfDeliveries) : [];

  return names.flatMap((part, index) => {
    const numbers = numbersIn(LETTERS.includes(part) ? "main" : reachOf(part), databases);
    const first = numbers.map((database) => ({ part, after: null, database }));
    const second = numbers.map((database) => ({
      part,
      after: (part === "deliveries" && ends[database]) || null,
      database,
      since: now,
    }));
    if (names.indexOf(part) < index) return second;
    return databases > 1 && MOVING.has(part) ? [...first, ...second] : first;
  });
}

/** A delivery that moves in is given a position beyond this. */
async function findEndOfDeliveries(db: OrderDatabase): Promise<Place> {
  const end = await sql`SELECT max(position) AS position FROM deliveries`.first<{ position: number | null }>(db);
  return [end?.position ?? 0];
}

export async function hasSealedSecrets(db: D1Database): Promise<boolean> {
  return (await sql`SELECT 1 FROM secrets WHERE owner <> 'unsubscribes'`.first(db)) !== undefined;
}
