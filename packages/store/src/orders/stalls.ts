import type { Change } from "@waybill/changes";
import { recordChanges } from "../outbox/record-changes.ts";
import { jsonTable } from "../sql/json-table.ts";
import { conflictIfAny, transact } from "../sql/transaction.ts";
import { type Lookup, scheduleLookups } from "../upkeep/lookups.ts";
import { ORDER_ROW_COLUMNS, type OrderRow } from "./order-rows.ts";

/** Open orders with no news since `cutoff` whose silence has not been announced, the longest silent first. */
export async function readSilentOrders(db: D1Database, cutoff: number, limit: number): Promise<OrderRow[]> {
  const sql = `
    SELECT ${ORDER_ROW_COLUMNS} FROM orders WHERE phase = 'open' AND updated_at < ? ORDER BY updated_at LIMIT ?`;
  return (await db.prepare(sql).bind(cutoff, limit).all<OrderRow>()).results;
}

const versions = jsonTable<OrderRow>("key", "version");
const GUARD = conflictIfAny(`${versions.sql} v WHERE v.version IS NOT (SELECT version FROM orders WHERE key = v.key)`);
const MARK_STALLED = `
  UPDATE orders SET phase = 'stalled', version = version + 1, sequence = sequence + 1
  WHERE key IN (SELECT key FROM ${versions.sql})`;

/** Records one change for each order. Throws `ConflictError` if any of them has moved since it was read. */
export async function writeStalls(
  db: D1Database,
  stalls: { orders: OrderRow[]; changes: Change[]; lookups: Lookup[] },
  now: number,
): Promise<void> {
  await transact(db, [
    ...versions.bind(db, GUARD, stalls.orders),
    ...versions.bind(db, MARK_STALLED, stalls.orders),
    ...recordChanges(
      db,
      stalls.changes.map((change) => ({ change, deliveryId: null })),
      now,
    ),
    ...scheduleLookups(db, stalls.lookups),
  ]);
}
