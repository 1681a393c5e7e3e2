// Most registered orders arrive before anyone would ask for them, so a registration writes no lookup. The cron goes
// through the registrations in order of time, and writes one for each whose order has not come.
import type { OrderDatabase } from "../../bindings.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";
import { markOrZero, setMark } from "../marks.ts";

/** An order can take about this long to become readable after its checkout completes. */
export const FIRST_LOOKUP_MS = 10_000;

/** More than a minute's registrations at 200 webhooks a second, so that none waits for a later step. */
const STEP = 5000;

const PASSED = markOrZero("awaited_through");

const scheduleAwaited = (condition: Sql): Sql => sql`
  INSERT OR IGNORE INTO lookups (order_key, merchant, order_id, reason, due_at)
  SELECT order_key, merchant, order_id, 'awaited', updated_at + ${FIRST_LOOKUP_MS} FROM registrations
  WHERE ${condition} AND awaits_order AND NOT EXISTS (SELECT 1 FROM orders WHERE key = order_key)`;

/** Before a registration is saved again. That moves its time, which must not put off the question. */
export const scheduleIfNotPassed = (id: string): Sql => scheduleAwaited(sql`id = ${id} AND updated_at > ${PASSED}`);

/** After a registration is saved, in case the cron has passed its time while it was on its way. */
export const scheduleIfPassed = (id: string): Sql => scheduleAwaited(sql`id = ${id} AND updated_at <= ${PASSED}`);

/** Writes the lookups that have become due. True means more. */
export async function scheduleAwaitedStep(db: OrderDatabase, now: number): Promise<boolean> {
  const page = await sql`
    SELECT count(*) AS count, max(updated_at) AS last FROM (
      SELECT updated_at FROM registrations WHERE updated_at > ${PASSED} AND updated_at <= ${now - FIRST_LOOKUP_MS}
      ORDER BY updated_at LIMIT ${STEP}
    )`.first<{ count: number; last: number }>(db);
  if (!page?.count) return false;
  await transact(db, [
    scheduleAwaited(sql`updated_at > ${PASSED} AND updated_at <= ${page.last}`),
    setMark("awaited_through", sql`max(${PASSED}, ${page.last})`),
  ]);
  return page.count === STEP;
}
