import type { OrderDatabase } from "../bindings.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { deleteChanges, isOwed } from "./changes/expiry.ts";
import { deleteDeliveries } from "./deliveries/expiry.ts";
import type { OrderHeader } from "./order-rows.ts";
import { deleteRegistrationsKeptBy, deleteRegistrationsOf } from "./registrations/expiry.ts";
import { deleteTermsOf } from "./terms.ts";

/** Where an order stands among those of its phase, the longest silent first. */
export type Silence = [updated_at: number, position: number];

export interface OldOrder {
  key: string;
  sequence: number;
  updated_at: number;
  position: number;
}

export interface Expiry {
  phase: OrderHeader["phase"];
  /** Orders with news from this time onwards stay. */
  cutoff: number;
  /** So do those with a change from this time onwards that a paused or disabled subscription has not had. */
  unsentCutoff: number;
}

export function readOldOrders(
  db: OrderDatabase,
  { phase, cutoff }: Pick<Expiry, "phase" | "cutoff">,
  [time, position]: Silence,
  limit: number,
): Promise<OldOrder[]> {
  return sql`
    SELECT key, sequence, updated_at, position FROM orders
    WHERE phase = ${phase} AND (updated_at, position) > (${time}, ${position}) AND updated_at < ${cutoff}
    ORDER BY updated_at, position LIMIT ${limit}`.all(db);
}

/** Removes those of these orders that nothing holds on to. It asks again how old they are, in case of news. */
export async function expireOrders(db: OrderDatabase, keys: string[], expiry: Expiry, now: number): Promise<void> {
  const listed = listOf(keys);
  const buried = sql`(SELECT order_key FROM tombstones WHERE order_key IN ${listed})`;
  await transact(db, [
    sql`
      INSERT OR IGNORE INTO tombstones (order_key, cause, created_at)
      SELECT o.key, 'expired', ${now} FROM ${listed} listed CROSS JOIN orders o ON o.key = listed.value
      WHERE o.phase = ${expiry.phase} AND o.updated_at < ${expiry.cutoff}
        AND NOT EXISTS (SELECT 1 FROM changes c WHERE c.order_key = o.key AND ${isOwed(expiry.unsentCutoff)})
        AND NOT EXISTS (SELECT 1 FROM deliveries WHERE order_key = o.key AND +replay_at IS NOT NULL)`,
    sql`
      INSERT OR IGNORE INTO trash (kind, id, due_at)
      SELECT 'snapshots', key, ${now} FROM orders WHERE key IN ${buried} AND snapshot_key IS NOT NULL`,
    deleteRegistrationsKeptBy(buried, expiry.cutoff),
    removeOrders(buried),
    deleteDeliveries(sql`(SELECT position FROM deliveries WHERE order_key IN ${buried})`, now),
  ]);
}

/** What erasure and expiry have in common. It reads the orders' deliveries, which each then deals with in its way. */
export function removeOrders(keys: Sql): Sql[] {
  return [...deleteRegistrationsOf(keys), ...deleteOrders(keys)];
}

/** Deletes all that was derived from these orders' deliveries. */
export function deleteOrders(keys: Sql): Sql[] {
  return [
    ...deleteChanges(sql`(SELECT position FROM changes WHERE order_key IN ${keys})`),
    sql`DELETE FROM lanes WHERE subscription_id IN (SELECT id FROM subscriptions) AND order_key IN ${keys}`,
    ...deleteTermsOf(keys),
    sql`DELETE FROM lookups WHERE order_key IN ${keys}`,
    sql`DELETE FROM orders WHERE key IN ${keys}`,
  ];
}
