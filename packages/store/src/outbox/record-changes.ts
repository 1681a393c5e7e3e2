import type { Alert, Change, OrderSummary } from "@waybill/changes";
import { ALERTS_KEY } from "../ids.ts";
import { jsonTable } from "../sql/json-table.ts";

export interface RecordedChange {
  change: Change;
  deliveryId: string | null;
}

/** Whether the subscription `s` wants the change `c`. It is decided inside the transaction, so no edit can race it. */
export const IS_SUBSCRIBED = `
  (s.merchant IS NULL OR s.merchant = c.merchant)
  AND (s.types = '[]' OR EXISTS (
    SELECT 1 FROM json_each(s.types) t
    WHERE t.value = c.type OR t.value = substr(c.type, 1, length(t.value) - 1) || '*'
  ))`;

/** SQL that opens a lane for each subscription and order in `pairs`, a FROM clause that joins `s` and `c`. */
export const openLanes = (pairs: string, now: string): string => `
  INSERT INTO lanes (subscription_id, order_key, next_sequence, due_at)
  SELECT s.id, c.order_key, min(c.sequence), ${now} FROM ${pairs} GROUP BY s.id, c.order_key
  ON CONFLICT DO UPDATE SET next_sequence = excluded.next_sequence, due_at = min(due_at, excluded.due_at)
  WHERE excluded.next_sequence < next_sequence`;

export const addNotifications = (pairs: string): string =>
  `INSERT INTO notifications (subscription_id, change_position) SELECT s.id, c.position FROM ${pairs}`;

/** The mark covers changes that were the newest when they were erased, and that a reader of the feed may have seen. */
const NEXT_POSITION = `max(
  CAST(?2 AS INTEGER) * 1000,
  (SELECT coalesce(max(position), 0) + 1 FROM changes),
  coalesce((SELECT value + 1 FROM marks WHERE name = 'last_change'), 0)
)`;

const CHANGE_COLUMNS = "position, recorded_at, order_key, sequence, type, merchant, delivery_id, body";

interface ChangeRow {
  order_key: string;
  sequence: number;
  type: string;
  merchant: string;
  delivery_id: string | null;
  /** The change with a hole where its order goes, and which of the summaries fills it. */
  body: object;
  summary: number;
}

const changeRows = jsonTable<ChangeRow>("order_key", "sequence", "type", "merchant", "delivery_id", "body", "summary");

/**
 * One snapshot can bring 10,000 changes. Were each to carry the order's summary to D1, they could fill a Worker's
 * memory.
 */
const INSERT_CHANGES = `
  INSERT INTO changes (${CHANGE_COLUMNS})
  SELECT ${NEXT_POSITION} + n, ?2, order_key, sequence, type, merchant, delivery_id,
    json_replace(body, '$.data.order', jsonb(?3) -> summary)
  FROM ${changeRows.sql}`;

const firstChanges = jsonTable<ChangeRow>("order_key", "sequence");
const NEW_PAIRS = `
  ${firstChanges.sql} first
  CROSS JOIN changes c ON c.order_key = first.order_key AND c.sequence >= first.sequence
  CROSS JOIN subscriptions s WHERE ${IS_SUBSCRIBED}`;

/**
 * Appends changes to the feed and to the outbox of every subscription that wants them. Each order's are in sequence.
 */
export function recordChanges(db: D1Database, changes: RecordedChange[], now: number): D1PreparedStatement[] {
  const firsts = new Map<string, ChangeRow>();
  const summaries: OrderSummary[] = [];
  const rows = changes.map(({ change, deliveryId }) => {
    const { order, sequence } = change.data;
    if (summaries.at(-1) !== order) summaries.push(order);
    const row = {
      order_key: order.key,
      sequence,
      type: change.type,
      merchant: order.merchant,
      delivery_id: deliveryId,
      body: { ...change, data: { ...change.data, order: null } },
      summary: summaries.length - 1,
    };
    if (!firsts.has(order.key)) firsts.set(order.key, row);
    return row;
  });
  return [
    ...changeRows.bind(db, INSERT_CHANGES, rows, now, JSON.stringify(summaries)),
    ...firstChanges.bind(db, addNotifications(NEW_PAIRS), [...firsts.values()]),
    ...firstChanges.bind(db, openLanes(NEW_PAIRS, "?2"), [...firsts.values()], now),
  ];
}

const LAST_ALERT = `(SELECT coalesce(max(sequence), 0) FROM changes WHERE order_key = '${ALERTS_KEY}')`;
const ALERT_PAIRS = `
  changes c CROSS JOIN subscriptions s
  WHERE c.order_key = '${ALERTS_KEY}' AND c.sequence = ${LAST_ALERT} AND c.body ->> 'id' = ?1 AND ${IS_SUBSCRIBED}`;

/**
 * As `recordChanges`, for an alert. With `condition`, SQL that can read the alert as `?1`, it is raised only if true.
 */
export function recordAlert(db: D1Database, alert: Alert, now: number, condition = "true"): D1PreparedStatement[] {
  const insert = `
    INSERT INTO changes (${CHANGE_COLUMNS})
    SELECT ${NEXT_POSITION}, ?2, '${ALERTS_KEY}', ${LAST_ALERT} + 1, ?1 ->> 'type', NULL, NULL, ?1 WHERE ${condition}`;
  return [
    db.prepare(insert).bind(JSON.stringify(alert), now),
    db.prepare(addNotifications(ALERT_PAIRS)).bind(alert.id),
    db.prepare(openLanes(ALERT_PAIRS, "?2")).bind(alert.id, now),
  ];
}

/** Deletes the changes that meet `condition`, with their notifications. */
export function deleteChanges(db: D1Database, condition: string, ...parameters: unknown[]): D1PreparedStatement[] {
  const keepLastPosition = `
    INSERT INTO marks (name, value) SELECT 'last_change', coalesce(max(position), 0) FROM changes WHERE true
    ON CONFLICT DO UPDATE SET value = max(value, excluded.value)`;
  const deleteNotifications = `
    DELETE FROM notifications WHERE subscription_id IN (SELECT id FROM subscriptions)
      AND change_position IN (SELECT position FROM changes WHERE ${condition})`;
  return [
    db.prepare(keepLastPosition),
    db.prepare(deleteNotifications).bind(...parameters),
    db.prepare(`DELETE FROM changes WHERE ${condition}`).bind(...parameters),
  ];
}
