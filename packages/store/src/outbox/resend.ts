import { transact } from "../sql/transaction.ts";
import { addNotifications, IS_SUBSCRIBED, openLanes } from "./record-changes.ts";

/** Makes one notification pending and due now, whatever its state. Gives false if there is no such notification. */
export async function reopenNotification(
  db: D1Database,
  subscriptionId: string,
  changePosition: number,
  now: number,
): Promise<boolean> {
  const pair = `
    notifications n CROSS JOIN subscriptions s ON s.id = n.subscription_id
    CROSS JOIN changes c ON c.position = n.change_position
    WHERE n.subscription_id = ?1 AND n.change_position = ?2`;
  const reopen =
    "UPDATE notifications SET state = 'pending', failures = 0 WHERE subscription_id = ?1 AND change_position = ?2";
  const makeDue = `
    UPDATE lanes SET due_at = ?3
    WHERE subscription_id = ?1 AND order_key = (SELECT order_key FROM changes WHERE position = ?2)`;
  const [reopened] = await transact(db, [
    db.prepare(reopen).bind(subscriptionId, changePosition),
    db.prepare(openLanes(pair, "?3")).bind(subscriptionId, changePosition, now),
    db.prepare(makeDue).bind(subscriptionId, changePosition, now),
  ]);
  return Boolean(reopened?.meta.changes);
}

const STEP = 2000;

const UNSENT_PAIRS = `
  subscriptions s CROSS JOIN changes c
  LEFT JOIN notifications n ON n.subscription_id = s.id AND n.change_position = c.position
  WHERE s.id = ?1 AND c.position BETWEEN ?2 AND ?3
    AND (n.state = 'failed' OR (n.state IS NULL AND ${IS_SUBSCRIBED}))`;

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
  db: D1Database,
  subscriptionId: string,
  from: number,
  now: number,
): Promise<ResendStep> {
  const next = await db
    .prepare(`SELECT position FROM changes WHERE position >= ? ORDER BY position LIMIT 1 OFFSET ${STEP}`)
    .bind(from)
    .first<number>("position");
  const range = [subscriptionId, from, next ? next - 1 : Number.MAX_SAFE_INTEGER];
  const [, queued] = await transact(db, [
    db.prepare(openLanes(UNSENT_PAIRS, "?4")).bind(...range, now),
    db
      .prepare(`${addNotifications(UNSENT_PAIRS)} ON CONFLICT DO UPDATE SET state = 'pending', failures = 0`)
      .bind(...range),
  ]);
  return { queued: queued?.meta.changes ?? 0, next: next ?? undefined };
}
