import { DAY_MS } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "./bindings.ts";
import { waitingSince } from "./orders/outbox/due.ts";
import { inEvery } from "./routing/databases.ts";
import { type Sql, sql } from "./sql/statement.ts";

/** What is waiting or has gone wrong. Each count stops at the cap that was asked for. */
export interface Backlog {
  held_deliveries: number;
  invalid_deliveries: number;
  failed_deliveries: number;
  pending_notifications: number;
  failed_notifications: number;
  stalled_orders: number;
  disabled_subscriptions: number;
  failing_subscriptions: number;
  /** Pairs of a merchant and a code that were refused in the last day. */
  recent_refusals: number;
  /** When the longest-waiting notification to an active subscription became due. */
  oldest_due_at: number | null;
}

export async function getBacklog(bindings: Bindings, now: number, cap: number): Promise<Backlog> {
  const parts = await inEvery(bindings, (db) => readBacklog(db, now, cap));
  const total = (name: Exclude<keyof Backlog, "oldest_due_at">): number =>
    parts.reduce((sum, part) => sum + part[name], 0);
  const dueTimes = parts.flatMap(({ oldest_due_at }) => oldest_due_at ?? []);
  return {
    // The subscriptions and refusals are the main database's.
    ...(parts[0] as Backlog),
    ...Object.fromEntries(SPREAD.map((name) => [name, Math.min(total(name), cap)])),
    oldest_due_at: dueTimes.length > 0 ? Math.min(...dueTimes) : null,
  };
}

const SPREAD = [
  "held_deliveries",
  "invalid_deliveries",
  "failed_deliveries",
  "pending_notifications",
  "failed_notifications",
  "stalled_orders",
] as const;

async function readBacklog(db: OrderDatabase, now: number, cap: number): Promise<Backlog> {
  const count = (rows: Sql): Sql => sql`(SELECT count(*) FROM (SELECT 1 FROM ${rows} LIMIT ${cap}))`;
  const deliveries = (outcome: string): Sql =>
    count(sql`deliveries INDEXED BY deliveries_by_outcome WHERE outcome <> 'applied' AND outcome = ${outcome}`);
  const notifications = (state: string): Sql =>
    count(sql`notifications INDEXED BY notifications_by_state WHERE state <> 'delivered' AND state = ${state}`);
  const query = sql`SELECT
      ${deliveries("held")} AS held_deliveries,
      ${deliveries("invalid")} AS invalid_deliveries,
      ${deliveries("failed")} AS failed_deliveries,
      ${notifications("pending")} AS pending_notifications,
      ${notifications("failed")} AS failed_notifications,
      ${count(sql`orders WHERE phase = 'stalled'`)} AS stalled_orders,
      ${count(sql`subscriptions WHERE state = 'disabled'`)} AS disabled_subscriptions,
      ${count(sql`subscriptions WHERE state = 'active' AND failing_since IS NOT NULL`)} AS failing_subscriptions,
      ${count(sql`refusals WHERE last_at > ${now - DAY_MS}`)} AS recent_refusals,
      (SELECT min(${waitingSince(sql`s.id`)}) FROM subscriptions s WHERE state = 'active') AS oldest_due_at`;
  return (await query.first(db)) as Backlog;
}
