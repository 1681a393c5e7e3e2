import type { Storage } from "../bindings.ts";
import { BODY_PREFIX } from "../delivery-message.ts";
import { ALERTS_KEY, timeOfId } from "../ids.ts";
import { deleteChanges } from "../outbox/record-changes.ts";
import { LISTED } from "../sql/json-table.ts";
import { type MarkName, readMark, rewindDeliveryMarks, setMark } from "../sql/marks.ts";
import { transact } from "../sql/transaction.ts";

// Each step looks at a bounded number of rows, and gives true if there may be more to do.
const STEP = 500;

/** The next deliveries after a mark that were all processed before `cutoff`, as a range of positions. */
async function nextOldDeliveries(
  db: D1Database,
  mark: MarkName,
  cutoff: number,
): Promise<{ after: number; last: number; isFull: boolean } | undefined> {
  const after = await readMark<number>(db, mark, 0);
  const page = `SELECT position, processed_at FROM deliveries WHERE position > ?1 ORDER BY position LIMIT`;
  // The first row alone shows whether anything is old enough, which saves reading a page on most runs.
  const sql = `${page} iif((SELECT processed_at FROM (${page} 1)) < ?2, ${STEP}, 0)`;
  const { results } = await db.prepare(sql).bind(after, cutoff).all<{ position: number; processed_at: number }>();
  const firstYoung = results.findIndex((row) => row.processed_at >= cutoff);
  const last = (firstYoung < 0 ? results : results.slice(0, firstYoung)).at(-1);
  return last && { after, last: last.position, isFull: firstYoung < 0 && results.length === STEP };
}

/** A delivery that has failed, or waits for a replay, has not been applied yet, and so is kept whatever its age. */
const SETTLED_IN_RANGE = "position > ?1 AND position <= ?2 AND outcome <> 'failed' AND replay_at IS NULL";

const TRASH_BODIES = `
  INSERT OR IGNORE INTO trash (kind, id, due_at)
  SELECT 'body', id, ?3 FROM deliveries WHERE ${SETTLED_IN_RANGE} AND body_in = 'r2'`;

export async function expireBodiesStep(db: D1Database, cutoff: number, now: number): Promise<boolean> {
  const range = await nextOldDeliveries(db, "bodies_expired", cutoff);
  if (!range) return false;
  const clear = `UPDATE deliveries SET body_in = NULL, body = NULL WHERE ${SETTLED_IN_RANGE} AND body_in IS NOT NULL`;
  await transact(db, [
    db.prepare(TRASH_BODIES).bind(range.after, range.last, now),
    db.prepare(clear).bind(range.after, range.last),
    setMark(db, "bodies_expired", range.last),
  ]);
  return range.isFull;
}

/** Deletes old deliveries that belong to no stored order: those that were invalid, held or erased. */
export async function expireStrayDeliveriesStep(db: D1Database, cutoff: number, now: number): Promise<boolean> {
  const range = await nextOldDeliveries(db, "strays_expired", cutoff);
  if (!range) return false;
  const isStray = "NOT EXISTS (SELECT 1 FROM orders WHERE key = deliveries.order_key)";
  await transact(db, [
    db.prepare(`${TRASH_BODIES} AND ${isStray}`).bind(range.after, range.last, now),
    db.prepare(`DELETE FROM deliveries WHERE ${SETTLED_IN_RANGE} AND ${isStray}`).bind(range.after, range.last),
    setMark(db, "strays_expired", range.last),
    rewindDeliveryMarks(db),
  ]);
  return range.isFull;
}

/** Deletes old registrations whose order never came. The others go when their order does. */
export async function expireRegistrationsStep(db: D1Database, cutoff: number): Promise<boolean> {
  const after = await readMark<number>(db, "registrations_expired", 0);
  const page = `
    SELECT updated_at FROM registrations WHERE updated_at > ? AND updated_at < ? ORDER BY updated_at LIMIT ${STEP}`;
  const last = await db
    .prepare(`SELECT max(updated_at) AS last FROM (${page})`)
    .bind(after, cutoff)
    .first<number>("last");
  if (last === null) return false;
  const sql = `
    DELETE FROM registrations AS r WHERE updated_at > ? AND updated_at <= ?
      AND NOT EXISTS (SELECT 1 FROM orders WHERE key = r.order_key)
      AND NOT EXISTS (SELECT 1 FROM orders WHERE merchant = r.merchant AND checkout_id = r.checkout_id)`;
  await transact(db, [db.prepare(sql).bind(after, last), setMark(db, "registrations_expired", last)]);
  return true;
}

/** Deletes the oldest alerts, once they are old and every subscription has had them. */
export async function expireAlerts(db: D1Database, cutoff: number): Promise<void> {
  const condition = `
    position IN (SELECT position FROM changes WHERE order_key = '${ALERTS_KEY}' ORDER BY sequence LIMIT 20)
    AND recorded_at < ?1
    AND NOT EXISTS (
      SELECT 1 FROM lanes WHERE subscription_id IN (SELECT id FROM subscriptions) AND order_key = '${ALERTS_KEY}'
    )`;
  if (await db.prepare(`SELECT 1 FROM changes WHERE ${condition}`).bind(cutoff).first()) {
    await transact(db, deleteChanges(db, condition, cutoff));
  }
}

/**
 * Deletes old bodies in R2 that no delivery points to. The edge leaves one behind when the queue send after it fails.
 * `cutoff` must lie further back than a queue keeps messages.
 */
export async function expireOrphanBodiesStep({ DB: db, OBJECTS: objects }: Storage, cutoff: number): Promise<boolean> {
  const startAfter = await readMark<string>(db, "objects_checked", BODY_PREFIX);
  const page = await objects.list({ prefix: BODY_PREFIX, startAfter, limit: STEP });
  const ids = page.objects.map(({ key }) => key.slice(BODY_PREFIX.length)).filter((id) => timeOfId(id) < cutoff);
  if (ids.length === 0) return false;
  const orphans = `
    INSERT OR IGNORE INTO trash (kind, id, due_at) SELECT 'body', value, 0 FROM ${LISTED}
    WHERE NOT EXISTS (SELECT 1 FROM deliveries WHERE id = value AND body_in = 'r2')`;
  await transact(db, [
    db.prepare(orphans).bind(JSON.stringify(ids)),
    setMark(db, "objects_checked", BODY_PREFIX + ids.at(-1)),
  ]);
  return ids.length === STEP;
}
