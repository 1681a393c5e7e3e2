import type { OrderDatabase } from "../bindings.ts";
import { withRows } from "../sql/rows.ts";
import { sql } from "../sql/statement.ts";
import { conflictIf, transact } from "../sql/transaction.ts";
import { type Lookup, scheduleLookups } from "./lookups.ts";
import { ORDER_ROW_COLUMNS, type OrderRow } from "./order-rows.ts";

export interface StoredOrder extends OrderRow {
  position: number;
  shipments: string | null;
}

export type Correction = Pick<StoredOrder, "key" | "version" | "status" | "phase" | "updated_at" | "shipments">;

export function readStoredOrders(db: OrderDatabase, after: number, limit: number): Promise<StoredOrder[]> {
  return sql`
    SELECT position, ${ORDER_ROW_COLUMNS}, shipments FROM orders WHERE position > ${after} ORDER BY position LIMIT ${limit}
  `.all(db);
}

/** Records no change. Throws `ConflictError` if any of the orders has moved since it was read. */
export async function writeCorrections(db: OrderDatabase, corrections: Correction[], lookups: Lookup[]): Promise<void> {
  await transact(db, [
    withRows(corrections, ["key", "version", "status", "phase", "updated_at", "shipments"], (corrected) => [
      conflictIf(sql`EXISTS (
        SELECT 1 FROM ${corrected} c WHERE c.version IS NOT (SELECT version FROM orders WHERE key = c.key)
      )`),
      sql`UPDATE orders SET shipments = c.shipments FROM ${corrected} c WHERE orders.key = c.key`,
      // Apart, because naming an indexed column rewrites its index entries, and few orders need that.
      sql`
        UPDATE orders SET status = c.status, phase = c.phase, updated_at = c.updated_at, version = c.version + 1
        FROM ${corrected} c WHERE orders.key = c.key AND (orders.status, orders.phase) <> (c.status, c.phase)`,
    ]),
    scheduleLookups(lookups),
  ]);
}
