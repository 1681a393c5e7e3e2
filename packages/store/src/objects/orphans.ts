// An object is written before the row that points to it, so a failure between the two leaves an orphan in R2.

import { newId } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { admission } from "../routing/admission.ts";
import { hasSeveral, inEvery, inGroups, mainOf } from "../routing/databases.ts";
import { locate } from "../routing/directory.ts";
import { listOf, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import { BODY_PREFIX, bodyKeyOf } from "./bodies.ts";
import { findKeptMessages } from "./dead-letters.ts";
import { listKeys } from "./keys.ts";
import { orderKeyOfSnapshot, SNAPSHOT_PREFIX } from "./snapshots.ts";
import { putInTrash } from "./trash.ts";

/** The deliveries from before `cutoff` that have a body in R2, oldest first. */
export async function listOldBodies(
  objects: R2Bucket,
  cutoff: number,
  after: string | undefined,
  limit: number,
): Promise<string[]> {
  const range = { after: after && bodyKeyOf(after), before: bodyKeyOf(newId("dlv", cutoff)) };
  const keys = await listKeys(objects, { prefix: bodyKeyOf("dlv_"), ...range, limit });
  return keys.map((key) => key.slice(BODY_PREFIX.length));
}

/**
 * Trashes those of these bodies that no dead letter, and no delivery in any database, points to. The ids must be in order, and too
 * old for any queue to hold their messages. An import writes the row before it deletes the letter, so looking for
 * letters first and rows second cannot miss both.
 */
export async function trashOrphanBodies(bindings: Bindings, ids: string[]): Promise<void> {
  const kept = await findKeptMessages(bindings.OBJECTS, ids[0] ?? "", ids.at(-1) ?? "");
  let orphans = await withoutDelivery(
    bindings,
    ids.filter((id) => !kept.has(id)),
  );
  // A replay can take a delivery from a database that has not been asked yet to one that has.
  if (hasSeveral(bindings)) orphans = await withoutDelivery(bindings, orphans);
  await transact(mainOf(bindings), putInTrash("body", orphans, 0));
}

async function withoutDelivery(bindings: Bindings, ids: string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const query = sql`SELECT id FROM deliveries WHERE id IN ${listOf(ids)} AND body_in = 'r2'`;
  const answers = await inEvery(bindings, async (db) => (await transact(db, [admission(bindings, db), query]))[1]);
  const recorded = new Set(rowsOf<{ id: string }>(...answers).map(({ id }) => id));
  return ids.filter((id) => !recorded.has(id));
}

export function listSnapshots(objects: R2Bucket, after: string | undefined, limit: number): Promise<string[]> {
  return listKeys(objects, { prefix: SNAPSHOT_PREFIX, after, limit });
}

/**
 * Trashes the snapshots of removed orders. Expiry cannot know of one whose transaction never committed. The trash takes
 * an order without a row for one that is gone, so each goes to the trash of its own database.
 */
export async function trashOrphanSnapshots(bindings: Bindings, keys: string[]): Promise<void> {
  const orders = [...new Set(keys.map(orderKeyOfSnapshot))];
  await inGroups(bindings, orders, await locate(bindings, orders), (db, own) =>
    sql`
      INSERT OR IGNORE INTO trash (kind, id, due_at)
      SELECT 'snapshots', order_key, 0 FROM tombstones WHERE order_key IN ${listOf(own)}`.run(db),
  );
}
