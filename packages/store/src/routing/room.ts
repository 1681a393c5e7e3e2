import { MAX_DATABASE_BYTES } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { numberOf } from "../sql/numbered.ts";
import { callDatabase } from "../sql/outage.ts";
import { sql } from "../sql/statement.ts";
import { admission } from "./admission.ts";

/**
 * What one of several databases is filled to. The rest is for returns, refunds and orders that prove large. The main one
 * stops sooner, since the directory grows in it for ever and no order can be placed once it is full.
 */
export const roomIn = (database: number): number => MAX_DATABASE_BYTES * (database === 0 ? 0.5 : 0.7);

/** About four more webhooks. No order moves, so a database that fills in a day must keep this much for each. */
const BYTES_TO_COME = 10_000;

/** Whether it can take more orders, once those that are open have grown. Throws unless it is admitted, and answers. */
export async function hasRoom(bindings: Bindings, db: OrderDatabase): Promise<boolean> {
  const { meta } = await callDatabase(db, () => admission(bindings, db).prepare(db).all());
  const orders = Math.floor((roomIn(numberOf(db)) - meta.size_after) / BYTES_TO_COME);
  if (orders <= 0) return false;
  // The positions bound the number of orders, which spares the count until the database is well filled.
  const crowded = await sql`
    SELECT 1 WHERE CASE WHEN (SELECT max(position) FROM orders) - (SELECT min(position) FROM orders) >= ${orders}
      THEN EXISTS (SELECT 1 FROM (SELECT 1 FROM orders WHERE phase = 'open' LIMIT 1 OFFSET ${orders}))
    END`.first(db);
  return crowded === undefined;
}
