import type { OrderDatabase } from "../bindings.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";

export type LookupReason = "awaited" | "history_missing" | "body_repeated" | "stalled" | "poll";

/** An order that the sweep is to ask its merchant about. */
export interface Lookup {
  order_key: string;
  merchant: string;
  order_id: string;
  reason: LookupReason;
  due_at: number;
}

/** One answer serves every reason, so an order has one lookup. A lookup that is backing off is not hurried. */
export function scheduleLookups(lookups: Lookup[]): Sql[] {
  return withRows(
    lookups,
    ["order_key", "merchant", "order_id", "reason", "due_at"],
    (added) => sql`
      INSERT INTO lookups (order_key, merchant, order_id, reason, due_at)
      SELECT order_key, merchant, order_id, reason, due_at FROM ${added} WHERE true
      ON CONFLICT DO UPDATE SET reason = excluded.reason, due_at = iif(tries = 0, min(due_at, excluded.due_at), due_at)
      WHERE excluded.reason <> 'awaited'`,
  );
}

export async function scheduleLookupsIn(db: OrderDatabase, lookups: Lookup[]): Promise<void> {
  await transact(db, scheduleLookups(lookups));
}

export function pollOpenOrders(merchants: string[], now: number): Sql {
  return sql`
    INSERT OR IGNORE INTO lookups (order_key, merchant, order_id, reason, due_at)
    SELECT key, merchant, order_id, 'poll', ${now} FROM orders WHERE merchant IN ${listOf(merchants)} AND +phase <> 'finished'`;
}

const NEEDLESS_STEP = 2000;

/**
 * An awaited order that has arrived needs no asking, nor does a polled one that has finished. They are cleared in bulk,
 * outside any merchant's budget. True means more.
 */
export async function clearNeedlessLookupsStep(db: OrderDatabase, now: number): Promise<boolean> {
  const cleared = await sql`
    DELETE FROM lookups WHERE order_key IN (
      SELECT l.order_key FROM merchants m CROSS JOIN lookups l ON l.merchant = m.profile AND l.due_at <= ${now}
      CROSS JOIN orders o ON o.key = l.order_key
      WHERE l.reason = 'awaited' OR (l.reason = 'poll' AND o.phase = 'finished') LIMIT ${NEEDLESS_STEP}
    )`.run(db);
  return cleared === NEEDLESS_STEP;
}

/** The merchants that have lookups due and are not blocked, by name. */
export async function readMerchantsToAsk(
  db: OrderDatabase,
  now: number,
  after: string,
  limit: number,
): Promise<string[]> {
  const merchants = await sql`
    SELECT profile FROM merchants m
    WHERE profile > ${after} AND NOT blocked
      AND EXISTS (SELECT 1 FROM lookups WHERE merchant = m.profile AND due_at <= ${now})
    ORDER BY profile LIMIT ${limit}`.all<{ profile: string }>(db);
  return merchants.map(({ profile }) => profile);
}

export interface DueLookup extends Lookup {
  /** Counts this try. */
  tries: number;
  /** Null while the order has not arrived. */
  phase: string | null;
}

export interface LookupBudget {
  merchant: string;
  limit: number;
  /** When a lookup that is taken and never settled comes round again. */
  retryAt: number;
}

export function takeDueLookups(
  db: OrderDatabase,
  now: number,
  { merchant, limit, retryAt }: LookupBudget,
): Promise<DueLookup[]> {
  return sql`
    UPDATE lookups SET due_at = ${retryAt}, tries = tries + 1 WHERE order_key IN (
      SELECT order_key FROM lookups WHERE merchant = ${merchant} AND due_at <= ${now} ORDER BY due_at LIMIT ${limit}
    )
    RETURNING order_key, merchant, order_id, reason, due_at, tries,
      (SELECT phase FROM orders WHERE key = order_key) AS phase`.all(db);
}

export interface PostponedLookup extends Pick<DueLookup, "order_key" | "due_at" | "tries"> {
  error?: string;
}

export interface SettledLookups {
  /** Order keys. If the merchant is polled and the order is open, the lookup becomes the next poll. */
  finished: string[];
  postponed: PostponedLookup[];
}

export async function settleLookups(db: OrderDatabase, settled: SettledLookups, now: number): Promise<void> {
  const finished = listOf(settled.finished);
  const nextPoll = sql`(
    SELECT ${now} + m.poll_minutes * 60000 FROM orders o CROSS JOIN merchants m ON m.profile = o.merchant
    WHERE o.key = lookups.order_key AND o.phase <> 'finished'
  )`;
  await transact(db, [
    settled.finished.length > 0 && [
      sql`DELETE FROM lookups WHERE order_key IN ${finished} AND ${nextPoll} IS NULL`,
      sql`
        UPDATE lookups SET reason = 'poll', tries = 0, last_error = NULL, due_at = ${nextPoll}
        WHERE order_key IN ${finished}`,
    ],
    withRows(
      settled.postponed,
      ["order_key", "due_at", "tries", "error"],
      (postponed) => sql`
        UPDATE lookups SET due_at = p.due_at, tries = p.tries, last_error = coalesce(p.error, last_error)
        FROM ${postponed} p WHERE lookups.order_key = p.order_key`,
    ),
  ]);
}
