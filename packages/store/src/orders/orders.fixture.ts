export const merchantOf = (n: number): string => `https://shop${n}.example/.well-known/ucp`;
export const subscriptionOf = (n: number): string => `sub_${String(n).padStart(32, "0")}`;

/**
 * Adds the orders numbered `from` to `to`, spread over five merchants. Each has a registration, a delivery, a change
 * and a notification to each of two subscriptions. One in fifty or so has each kind of trouble. Order n and all that
 * it has are from n minutes into 1970, but four registrations share each time.
 */
export async function addOrders(db: D1Database, from: number, to: number): Promise<void> {
  const each = (table: string, values: string, where = "TRUE"): D1PreparedStatement =>
    db.prepare(`WITH RECURSIVE numbers(n) AS (SELECT ${from} UNION ALL SELECT n + 1 FROM numbers WHERE n < ${to}),
      made AS (SELECT n, n * 60000 AS time, 'ord_' || n AS key, 'https://shop' || (n % 5) || '.example/.well-known/ucp' AS merchant FROM numbers)
      INSERT INTO ${table} SELECT ${values} FROM made WHERE ${where}`);
  await db.batch([
    each(
      `orders (position, key, merchant, order_id, label, reference, status, phase, registered, deleted, version, sequence,
        created_at, updated_at, snapshot_size, snapshot)`,
      `n, key, merchant, '' || n, '#' || n, 'buyer-' || (n / 3), iif(n % 49 = 0, 'exception', 'delivered'),
        iif(n % 49 = 0, 'stalled', 'finished'), 1, 0, 1, 1, time, n / 100, 2, '{}'`,
    ),
    ...["'' || n", "'buyer-' || (n / 3)", "'1z' || printf('%08d', n) || 'a'", "'1z' || printf('%08d', n) || 'b'"].map(
      (term) => each("order_terms (term, order_key)", `${term}, key`),
    ),
    each(
      "registrations (id, merchant, order_id, order_key, reference, buyer_email, created_at, updated_at)",
      "'reg_' || n, merchant, '' || n, key, 'buyer-' || (n / 3), 'b' || (n / 3) || '@mail.example', time, n / 4 * 240000",
    ),
    each(
      "deliveries (position, id, merchant, scheme, outcome, warnings, order_key, received_at, processed_at, size, envelope)",
      `n, 'dlv_' || n, merchant, 'rfc9421',
        CASE n % 51 WHEN 0 THEN 'held' WHEN 1 THEN 'invalid' WHEN 2 THEN 'failed' ELSE 'applied' END, '[]', key, time, time, 2, '{}'`,
    ),
    each(
      "changes (position, order_key, sequence, type, recorded_at, body)",
      "time * 1000, key, 1, 'order.created', time, json_object('id', 'chg_' || n)",
    ),
    ...[1, 2].flatMap((s) => [
      db.prepare(`INSERT OR IGNORE INTO subscriptions (id, channel, target, types, state, created_at)
        VALUES ('${subscriptionOf(s)}', 'webhook', 'https://agent.example/', '[]', 'active', 0)`),
      each(
        "notifications (subscription_id, change_position, state)",
        `'${subscriptionOf(s)}', time * 1000, CASE n % 50 WHEN 0 THEN 'pending' WHEN 1 THEN 'failed' ELSE 'delivered' END`,
      ),
      each(
        "lanes (subscription_id, order_key, next_sequence, due_at)",
        `'${subscriptionOf(s)}', key, 1, n * 1000`,
        "n % 50 = 0",
      ),
    ]),
  ]);
}
