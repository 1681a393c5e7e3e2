/**
 * A pending notification is always found in one of three places: it is unread, which is past the position that its
 * subscription's senders have read through; or a sender has leased its lane; or its lane has a row that says when it is
 * due. So the usual notification, which is read, sent and accepted, costs no row but its own.
 */
import type { OrderDatabase } from "../../bindings.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { rowsOf, type StepResult } from "../../sql/transaction.ts";

/** The most notifications that one statement looks through for lanes that nobody has. */
const UNREAD_WINDOW = sql`2000`;

export const readThrough = (subscription: Sql): Sql =>
  sql`(SELECT coalesce(max(read_through), 0) FROM senders WHERE subscription_id = ${subscription})`;

/** The `change_position` of the oldest unread notifications. */
export const unreadOf = (subscription: Sql): Sql => sql`(
  SELECT change_position FROM notifications INDEXED BY notifications_by_state
  WHERE state <> 'delivered' AND state = 'pending' AND subscription_id = ${subscription}
    AND change_position > ${readThrough(subscription)}
  ORDER BY change_position LIMIT ${UNREAD_WINDOW}
)`;

const leasedOrders = (subscription: Sql): Sql =>
  sql`(SELECT value FROM senders, json_each(order_keys) WHERE subscription_id = ${subscription})`;

/** When a subscription next has something for a sender to do. */
export interface DueTime {
  subscription: string;
  slow: number;
  due_at: number;
}

export type DueTimes = DueTime[];

/** For every active subscription that has anything pending, or only for the one that is named. */
export function selectDueTimes(now: number, only: string | null = null): Sql {
  const id = sql`s.id`;
  return sql`
    SELECT id AS subscription, slow, max(reserved_until, (
      SELECT min(due_at) FROM (
        SELECT ${now} AS due_at WHERE EXISTS ${unreadOf(id)}
        UNION ALL SELECT (
          SELECT due_at FROM lanes
          WHERE subscription_id = s.id AND leased_until <= ${now} AND order_key NOT IN ${leasedOrders(id)}
          ORDER BY due_at LIMIT 1
        )
        UNION ALL SELECT leased_until FROM senders
        WHERE subscription_id = s.id AND order_keys <> '[]' AND leased_until <= ${now}
      )
    )) AS due_at
    FROM subscriptions s WHERE state = 'active' AND id = coalesce(${only}, id)`;
}

export function dueTimesOf(result: StepResult | undefined): DueTimes {
  return rowsOf<DueTime>(result).filter(isPending);
}

export async function readDueTimes(db: OrderDatabase, now: number, only?: string): Promise<DueTimes> {
  return (await selectDueTimes(now, only).all<DueTime>(db)).filter(isPending);
}

const isPending = ({ due_at }: DueTime): boolean => due_at !== null;

/** The `order_key` of the waiting lanes that are due, longest-waiting first. */
export const dueLanes = (subscription: Sql, leased: Sql, now: number): Sql => sql`
  SELECT order_key FROM lanes
  WHERE subscription_id = ${subscription} AND due_at <= ${now} AND leased_until <= ${now} AND order_key NOT IN ${leased}
  ORDER BY due_at`;

/** The `order_key` and `position` of the unread notifications whose lane is neither leased nor waiting. */
export const unreadWithoutLane = (subscription: Sql, leased: Sql): Sql => sql`
  SELECT c.order_key, c.position FROM ${unreadOf(subscription)} CROSS JOIN changes c ON c.position = change_position
  WHERE c.order_key NOT IN ${leased}
    AND NOT EXISTS (SELECT 1 FROM lanes WHERE subscription_id = ${subscription} AND order_key = c.order_key)`;

/** When the longest-waiting notification of a subscription became due, or will. NULL if no notification waits. */
export const waitingSince = (subscription: Sql): Sql => sql`(
  SELECT min(due_at) FROM (
    SELECT min(due_at) AS due_at FROM lanes WHERE subscription_id = ${subscription}
    UNION ALL SELECT recorded_at FROM changes WHERE position = (SELECT change_position FROM ${unreadOf(subscription)})
  )
)`;

export interface Workload {
  /** Lanes that are due and that no sender has. The count stops at a few thousand. */
  lanes: number;
  senders: number;
}

export async function readWorkload(db: OrderDatabase, subscriptionId: string, now: number): Promise<Workload> {
  const id = sql`${subscriptionId}`;
  const workload = await sql`
    SELECT
      (SELECT count(*) FROM (${dueLanes(id, leasedOrders(id), now)} LIMIT ${UNREAD_WINDOW}))
        + (SELECT count(DISTINCT order_key) FROM (${unreadWithoutLane(id, leasedOrders(id))})) AS lanes,
      (SELECT count(*) FROM senders WHERE subscription_id = ${id} AND order_keys <> '[]') AS senders`.first(db);
  return workload as Workload;
}

/** Whether a sender is at work, or has work waiting. A queue cannot tell, since senders outlast their wake-up calls. */
export async function isSending(db: OrderDatabase, now: number): Promise<boolean> {
  const busy = await sql`
    SELECT 1 WHERE EXISTS (SELECT 1 FROM senders WHERE order_keys <> '[]' AND leased_until > ${now})
      OR EXISTS (SELECT 1 FROM (${selectDueTimes(now)}) WHERE due_at <= ${now})`.first(db);
  return busy !== undefined;
}
