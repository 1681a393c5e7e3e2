import type { OrderDatabase } from "../../bindings.ts";
import { sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";
import { IS_SUBSCRIBED } from "./fan-out.ts";
import { openLanes } from "./lanes.ts";

/** Makes one notification pending and due now, whatever its state. Gives false if there is no such notification. */
export async function reopenNotification(
  db: OrderDatabase,
  subscriptionId: string,
  changePosition: number,
  now: number,
): Promise<boolean> {
  const order = sql`(SELECT order_key FROM changes WHERE position = ${changePosition})`;
  const [reopened] = await transact(db, [
    sql`
      UPDATE notifications SET state = 'pending', failures = 0
      WHERE subscription_id = ${subscriptionId} AND change_position = ${changePosition}`,
    openLanes(subscriptionId, order, now),
    sql`UPDATE lanes SET due_at = ${now} WHERE subscription_id = ${subscriptionId} AND order_key = ${order}`,
  ]);
  return Boolean(reopened?.changes);
}

/** Makes due now whatever is waiting for a retry. Gives how many notifications that is. */
export function hastenRetries(db: OrderDatabase, subscriptionId: string, now: number): Promise<number> {
  return sql`UPDATE lanes SET due_at = ${now} WHERE subscription_id = ${subscriptionId} AND due_at > ${now}`.run(db);
}

const STEP = 2000;

export interface ResendStep {
  queued: number;
  /** The position at which the next step starts. Absent once the end of the feed is reached. */
  next: number | undefined;
}

/** A change's position is never less than its time in microseconds, so either can stand in for the other. */
export const positionAt = (time: number): number => time * 1000;
export const timeAt = (position: number): number => Math.floor(position / 1000);

/**
 * Queues the failed and the missing notifications of one stretch of the feed. Steps go oldest first, which keeps each
 * order in sequence, and each is small, which keeps D1's one thread free for deliveries.
 */
export async function resendStep(
  db: OrderDatabase,
  subscriptionId: string,
  from: number,
  now: number,
): Promise<ResendStep> {
  const next = await sql`
    SELECT position FROM changes WHERE position >= ${from} ORDER BY position LIMIT 1 OFFSET ${STEP}`.first<{
    position: number;
  }>(db);
  const stretch = sql`(c.position >= ${from} AND c.position < ${next?.position ?? Number.MAX_SAFE_INTEGER})`;
  const [queued] = await transact(db, [
    sql`
      INSERT INTO notifications (subscription_id, change_position)
      SELECT s.id, c.position FROM subscriptions s CROSS JOIN changes c
      LEFT JOIN notifications n ON n.subscription_id = s.id AND n.change_position = c.position
      WHERE s.id = ${subscriptionId} AND ${stretch} AND (n.state = 'failed' OR (n.state IS NULL AND ${IS_SUBSCRIBED}))
      ON CONFLICT DO UPDATE SET state = 'pending', failures = 0`,
    // The senders may have read past these positions.
    openLanes(subscriptionId, sql`(SELECT DISTINCT order_key FROM changes c WHERE ${stretch})`, now),
  ]);
  return { queued: queued?.changes ?? 0, next: next?.position };
}
