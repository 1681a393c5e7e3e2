import { ALERTS_KEY } from "@waybill/contracts";
import type { OrderDatabase } from "../../bindings.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";

/**
 * Whether a subscription is still owed the change `c`. An active one gets to the end of its retries by itself. One that
 * is paused or disabled may never come back, so it holds on only to changes from `unsentCutoff` onwards.
 */
export const isOwed = (unsentCutoff: number): Sql => sql`EXISTS (
  SELECT 1 FROM subscriptions s CROSS JOIN notifications n ON n.subscription_id = s.id AND n.change_position = c.position
  WHERE n.state = 'pending' AND (s.state = 'active' OR c.recorded_at >= ${unsentCutoff})
)`;

/** The subscriptions that have changes from before `cutoff` pending, and so may be keeping something past its time. */
export async function findLaggingSubscriptions(db: OrderDatabase, cutoff: number): Promise<string[]> {
  const lagging = await sql`
    SELECT id FROM subscriptions s WHERE EXISTS (
      SELECT 1 FROM notifications INDEXED BY notifications_by_state
      WHERE state <> 'delivered' AND state = 'pending' AND subscription_id = s.id AND change_position < ${cutoff * 1000}
    ) ORDER BY id`.all<{ id: string }>(db);
  return lagging.map(({ id }) => id);
}

/** The sequence numbers of alerts from before `cutoff`. */
export async function readOldAlerts(
  db: OrderDatabase,
  cutoff: number,
  after: number,
  limit: number,
): Promise<number[]> {
  const alerts = await sql`
    SELECT sequence, recorded_at FROM changes WHERE order_key = ${ALERTS_KEY} AND sequence > ${after}
    ORDER BY sequence LIMIT ${limit}`.all<{ sequence: number; recorded_at: number }>(db);
  return alerts.filter(({ recorded_at }) => recorded_at < cutoff).map(({ sequence }) => sequence);
}

/** Deletes those of these alerts that no subscription is owed. */
export async function expireAlerts(db: OrderDatabase, sequences: number[], unsentCutoff: number): Promise<void> {
  const expired = sql`(
    SELECT position FROM changes c
    WHERE order_key = ${ALERTS_KEY} AND sequence IN ${listOf(sequences)} AND NOT ${isOwed(unsentCutoff)}
  )`;
  await transact(db, deleteChanges(expired));
}

/** Deletes the changes at the positions that a subquery gives, with their notifications. */
export function deleteChanges(positions: Sql): Sql[] {
  return [
    // A reader of the feed may have seen the newest position, so it must never be given out again.
    sql`
      INSERT INTO marks (name, value)
      SELECT 'last_change', position FROM changes
      WHERE position = (SELECT max(position) FROM changes) AND +position IN ${positions}
      ON CONFLICT DO UPDATE SET value = max(value, excluded.value)`,
    sql`
      DELETE FROM notifications
      WHERE subscription_id IN (SELECT id FROM subscriptions) AND change_position IN ${positions}`,
    sql`DELETE FROM changes WHERE position IN ${positions}`,
  ];
}
