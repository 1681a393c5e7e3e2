import type { OrderDatabase } from "../bindings.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { readMark, setMark } from "./marks.ts";

/**
 * Nothing uses these any more, and each costs a written row for every row of its table. A migration cannot drop them,
 * because it runs while version 0.1, whose statements name them, is still at work.
 */
const DROP_RETIRED = [
  sql`DROP INDEX IF EXISTS deliveries_by_webhook_id`,
  sql`DROP INDEX IF EXISTS registrations_by_order`,
  sql`DROP INDEX IF EXISTS order_terms_by_order`,
  // Its successor, which fits in the room that it has just left. A migration would need that room a second time.
  sql`CREATE INDEX IF NOT EXISTS order_terms_unlisted ON order_terms (order_key) WHERE unlisted`,
];

export const RETIRE_INDEXES = [DROP_RETIRED, setMark("indexes_retired", DROP_RETIRED.length)];

/** Drops the retired indexes once `hasSettled`, or at once from a database that has never had a delivery. */
export async function dropRetiredIndexes(db: OrderDatabase, hasSettled: boolean): Promise<void> {
  if ((await readMark<number>(db, "indexes_retired", 0)) >= DROP_RETIRED.length) return;
  if (!hasSettled && (await sql`SELECT 1 FROM deliveries WHERE position > 0 LIMIT 1`.first(db))) return;
  await transact(db, RETIRE_INDEXES);
}
