import { jsonTable } from "../sql/json-table.ts";

export type LookupReason = "awaited" | "history_missing" | "body_repeated" | "stalled" | "poll";

/** An order that the sweep is to ask its merchant about. */
export interface Lookup {
  order_key: string;
  merchant: string;
  order_id: string;
  reason: LookupReason;
  due_at: number;
}

const lookups = jsonTable<Lookup>("order_key", "merchant", "order_id", "reason", "due_at");

/** One answer serves every reason, so an order has one lookup. A lookup that is backing off is not hurried. */
const SCHEDULE = `
  INSERT INTO lookups (${lookups.columns}) SELECT ${lookups.columns} FROM ${lookups.sql} WHERE true
  ON CONFLICT DO UPDATE SET reason = excluded.reason, due_at = iif(tries = 0, min(due_at, excluded.due_at), due_at)
  WHERE excluded.reason <> 'awaited'`;

export function scheduleLookups(db: D1Database, rows: Lookup[]): D1PreparedStatement[] {
  return lookups.bind(db, SCHEDULE, rows);
}

export function pollOpenOrders(db: D1Database, merchant: string, now: number): D1PreparedStatement {
  const sql = `
    INSERT OR IGNORE INTO lookups (${lookups.columns})
    SELECT key, merchant, order_id, 'poll', ? FROM orders WHERE merchant = ? AND +phase <> 'finished'`;
  return db.prepare(sql).bind(now, merchant);
}

export interface DueLookup extends Lookup {
  /** Counts this try. */
  tries: number;
  /** Null while the order has not arrived. */
  phase: string | null;
}

/** Registered orders that have arrived need no asking. They are cleared in bulk, outside any merchant's budget. */
const CLEAR_ARRIVED = `
  DELETE FROM lookups WHERE order_key IN (
    SELECT l.order_key FROM merchants m CROSS JOIN lookups l ON l.merchant = m.profile AND l.due_at <= ?1
    WHERE l.reason = 'awaited' AND EXISTS (SELECT 1 FROM orders WHERE key = l.order_key) LIMIT 10000
  )`;

const TAKE_DUE = `
  UPDATE lookups SET due_at = ?2, tries = tries + 1 WHERE order_key IN (
    SELECT l.order_key FROM merchants m CROSS JOIN lookups l ON l.order_key IN (
      SELECT order_key FROM lookups WHERE merchant = m.profile AND due_at <= ?1 ORDER BY due_at LIMIT ?3
    )
    WHERE NOT m.blocked ORDER BY l.due_at LIMIT ?4
  )
  RETURNING ${lookups.columns}, tries, (SELECT phase FROM orders WHERE key = order_key) AS phase`;

export interface LookupBudget {
  perMerchant: number;
  total: number;
  /** When a lookup that is taken and never finished comes round again. */
  retryAt: number;
}

export async function takeDueLookups(db: D1Database, now: number, budget: LookupBudget): Promise<DueLookup[]> {
  const [, taken] = await db.batch<DueLookup>([
    db.prepare(CLEAR_ARRIVED).bind(now),
    db.prepare(TAKE_DUE).bind(now, budget.retryAt, budget.perMerchant, budget.total),
  ]);
  return taken?.results ?? [];
}

/** Ends a lookup. If the merchant is polled and the order is open, it becomes the next poll. */
export async function finishLookup(db: D1Database, orderKey: string, now: number): Promise<void> {
  const nextPoll = `(
    SELECT ?2 + m.poll_minutes * 60000 FROM orders o CROSS JOIN merchants m ON m.profile = o.merchant
    WHERE o.key = ?1 AND o.phase <> 'finished'
  )`;
  await db.batch([
    db.prepare(`DELETE FROM lookups WHERE order_key = ?1 AND ${nextPoll} IS NULL`).bind(orderKey, now),
    db
      .prepare(
        `UPDATE lookups SET reason = 'poll', tries = 0, last_error = NULL, due_at = ${nextPoll} WHERE order_key = ?1`,
      )
      .bind(orderKey, now),
  ]);
}

export async function postponeLookup(
  db: D1Database,
  { order_key, due_at, tries }: Pick<DueLookup, "order_key" | "due_at" | "tries">,
  errorCode: string | undefined,
): Promise<void> {
  const sql = "UPDATE lookups SET due_at = ?, tries = ?, last_error = coalesce(?, last_error) WHERE order_key = ?";
  await db
    .prepare(sql)
    .bind(due_at, tries, errorCode ?? null, order_key)
    .run();
}
