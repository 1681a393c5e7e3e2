import { MAX_QUERY_ROWS } from "@waybill/contracts";
import type { SavedQuery } from "./saved-queries.ts";

export interface StarterQuery extends SavedQuery {
  chart?: "bar" | "line";
}

/** Each database gives sums and counts, and `combine` divides them: an average of averages would be wrong. */
export const STARTER_QUERIES: StarterQuery[] = [
  {
    name: "Time to delivery by carrier",
    chart: "bar",
    sql: `SELECT coalesce(carrier, 'Not given') AS carrier,
  count(*) AS parcels, total(days) AS days, max(days) AS longest
FROM (
  SELECT *, julianday(delivered_at) - julianday(shipped_at) AS days
  FROM shipments
)
WHERE days >= 0
GROUP BY 1`,
    combine: `SELECT carrier,
  round(sum(days) / sum(parcels), 1) AS average_days,
  round(max(longest), 1) AS longest_days
FROM results
GROUP BY carrier
ORDER BY average_days`,
  },
  {
    name: "Refund rate by merchant and currency",
    sql: `-- Amounts are minor units, so currencies are never added together.
WITH refunds AS (
  SELECT order_key, abs(sum(amount)) AS amount
  FROM order_adjustments
  WHERE type IN ('refund', 'refund_transaction') AND status = 'completed'
  GROUP BY order_key
)
SELECT merchant, currency, count(*) AS orders, sum(total) AS value,
  count(refunds.order_key) AS refunded_orders, total(refunds.amount) AS refunded_value
FROM order_list LEFT JOIN refunds USING (order_key)
GROUP BY merchant, currency`,
    combine: `SELECT merchant, currency, sum(orders) AS orders,
  round(100.0 * sum(refunded_orders) / sum(orders), 1) AS percent_of_orders,
  round(100.0 * sum(refunded_value) / sum(value), 1) AS percent_of_value
FROM results
GROUP BY merchant, currency
ORDER BY percent_of_orders DESC`,
  },
  {
    name: "Stuck shipments",
    sql: `SELECT order_key, label, carrier, tracking_number, last_event,
  round(julianday('now') - julianday(last_event_at), 1) AS silent_days
FROM shipments JOIN order_list USING (order_key)
WHERE shipped_at IS NOT NULL AND delivered_at IS NULL
  AND last_event <> 'canceled' AND NOT replaced AND phase <> 'finished'
  AND last_event_at < datetime('now', '-3 days')
ORDER BY silent_days DESC
-- One more than is shown, so that the result says when there are more.
LIMIT ${MAX_QUERY_ROWS + 1}`,
    combine: `SELECT order_key, label, carrier, tracking_number, last_event, silent_days
FROM results
ORDER BY silent_days DESC`,
  },
  {
    name: "New orders by day",
    chart: "line",
    sql: `SELECT date(first_seen_at) AS day, count(*) AS orders
FROM order_list
WHERE first_seen_at >= date('now', '-30 days')
GROUP BY day`,
    combine: "SELECT day, sum(orders) AS orders\nFROM results\nGROUP BY day\nORDER BY day",
  },
  {
    name: "Orders by status",
    chart: "bar",
    sql: "SELECT status, count(*) AS orders\nFROM order_list\nGROUP BY status",
    combine: "SELECT status, sum(orders) AS orders\nFROM results\nGROUP BY status\nORDER BY orders DESC",
  },
  {
    name: "Subscriber health",
    sql: `SELECT subscription_id, count(*) AS notifications,
  sum(state = 'failed') AS failed, sum(attempts > 1) AS retried,
  count(last_duration_ms) AS timed, total(last_duration_ms) AS total_ms
FROM notification_log
GROUP BY subscription_id`,
    combine: `SELECT subscription_id, sum(notifications) AS notifications,
  sum(failed) AS failed, sum(retried) AS retried,
  round(sum(total_ms) / sum(timed)) AS average_ms
FROM results
GROUP BY subscription_id
ORDER BY failed DESC, average_ms DESC`,
  },
];
