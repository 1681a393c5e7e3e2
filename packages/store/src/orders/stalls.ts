import type { Change } from "@waybill/changes";
import type { OrderDatabase } from "../bindings.ts";
import { withRows } from "../sql/rows.ts";
import { sql } from "../sql/statement.ts";
import { conflictIf, transact } from "../sql/transaction.ts";
import { recordChanges } from "./changes/record.ts";
import type { Silence } from "./expiry.ts";
import { type Lookup, scheduleLookups } from "./lookups.ts";
import { ORDER_ROW_COLUMNS, type OrderRow } from "./order-rows.ts";

export interface SilentOrder extends OrderRow {
  position: number;
}

/** Open orders with no news since `cutoff` whose silence has not been announced, the longest silent first. */
export function readSilentOrders(
  db: OrderDatabase,
  cutoff: number,
  [time, position]: Silence,
  limit: number,
): Promise<SilentOrder[]> {
  return sql`
    SELECT position, ${ORDER_ROW_COLUMNS} FROM orders
    WHERE phase = 'open' AND (updated_at, position) > (${time}, ${position}) AND updated_at < ${cutoff}
    ORDER BY updated_at, position LIMIT ${limit}`.all(db);
}

/** Records one change for each order. Throws `ConflictError` if any of them has moved since it was read. */
export async function writeStalls(
  db: OrderDatabase,
  stalls: { orders: OrderRow[]; changes: Change[]; lookups: Lookup[] },
  now: number,
): Promise<void> {
  await transact(db, [
    withRows(stalls.orders, ["key", "version"], (read) => [
      conflictIf(sql`EXISTS (
        SELECT 1 FROM ${read} r WHERE r.version IS NOT (SELECT version FROM orders WHERE key = r.key)
      )`),
      sql`
        UPDATE orders SET phase = 'stalled', version = version + 1, sequence = sequence + 1
        WHERE key IN (SELECT key FROM ${read})`,
    ]),
    recordChanges(
      stalls.changes.map((change) => ({ change, deliveryId: null })),
      now,
    ),
    scheduleLookups(stalls.lookups),
  ]);
}
