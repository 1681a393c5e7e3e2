import { checkoutKeyOf, orderKeyOf } from "@waybill/contracts";
import type { OrderDatabase } from "../bindings.ts";
import { putInTrash, READERS_DONE_MS } from "../objects/trash.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import { blankDeliveries } from "./deliveries/expiry.ts";
import { removeOrders } from "./expiry.ts";
import { checkoutsOfOrders, loneCheckoutsOf } from "./registrations/expiry.ts";
import type { Checkout } from "./registrations/match.ts";
import { type DueCopy, markCopiesDue } from "./registrations/shared.ts";

function bury(keys: string[], now: number): Sql {
  return sql`
    INSERT OR REPLACE INTO tombstones (order_key, cause, created_at) SELECT value, 'erased', ${now} FROM ${listOf(keys)}`;
}

/**
 * Leaves nothing of these orders but tombstones, and their deliveries' ids and times. A consumer in flight sees the
 * tombstone when it tries to commit, so it cannot bring the data back.
 */
export async function eraseOrders(db: OrderDatabase, orderKeys: string[], now: number): Promise<void> {
  const keys = listOf(orderKeys);
  await transact(db, [
    bury(orderKeys, now),
    // Snapshots are cleared twice: now, and once any consumer that was about to write one has finished.
    putInTrash("snapshots", orderKeys, now),
    putInTrash("snapshots", orderKeys, now + READERS_DONE_MS),
    removeOrders(keys),
    blankDeliveries(sql`(SELECT position FROM deliveries WHERE order_key IN ${keys})`, now),
  ]);
}

/**
 * From now on, an order that names one of these checkouts is erased as it arrives, unless it is registered by its id.
 * Gives the copies that this makes due.
 */
export async function buryCheckouts(home: OrderDatabase, checkouts: Checkout[], now: number): Promise<DueCopy[]> {
  const keys = checkouts.map(({ merchant, checkout_id }) => checkoutKeyOf(merchant, checkout_id));
  const [, due] = await transact(home, [bury(keys, now), markCopiesDue(checkouts)]);
  return rowsOf(due);
}

/** Whether `buryCheckouts` stands in the way of this order, or of any order if there is no `order_id`. */
export async function isCheckoutBuried(
  db: OrderDatabase,
  { merchant, checkout_id, order_id }: Checkout & { order_id: string | null },
): Promise<boolean> {
  const tombstone = await sql`
    SELECT 1 FROM tombstones WHERE order_key = ${checkoutKeyOf(merchant, checkout_id)}
      AND NOT EXISTS (SELECT 1 FROM registrations WHERE order_key = ${order_id && orderKeyOf(merchant, order_id)})`.first(
    db,
  );
  return tombstone !== undefined;
}

/** The deliveries of some checkouts that no order has taken in. SQLite needs the last test to use its index. */
const unappliedOf = (checkouts: Sql): Sql => sql`(
  SELECT position, order_key FROM deliveries
  WHERE merchant IN (SELECT merchant FROM ${checkouts}) AND outcome IN ('held', 'invalid', 'failed')
    AND (+merchant, +checkout_id) IN (SELECT merchant, checkout_id FROM ${checkouts}) AND outcome <> 'applied'
)`;

/** Erases the bodies that name one of these checkouts and no order. */
export async function eraseOrderlessDeliveries(db: OrderDatabase, checkouts: Checkout[], now: number): Promise<void> {
  await transact(
    db,
    withRows(checkouts, ["merchant", "checkout_id"], (listed) =>
      blankDeliveries(sql`(SELECT position FROM ${unappliedOf(listed)} WHERE +order_key IS NULL)`, now),
    ),
  );
}

/** Whether anything is stored under an order key: the order, a delivery, a registration or a tombstone. */
export async function traceOrder(db: OrderDatabase, key: string): Promise<"stored" | "buried" | undefined> {
  const found = await sql`
    SELECT CASE
      WHEN EXISTS (SELECT 1 FROM tombstones WHERE order_key = ${key}) THEN 'buried'
      WHEN EXISTS (SELECT 1 FROM orders WHERE key = ${key}) OR EXISTS (SELECT 1 FROM deliveries WHERE order_key = ${key})
        OR EXISTS (SELECT 1 FROM registrations WHERE order_key = ${key}) THEN 'stored'
    END AS trace`.first<{ trace: "stored" | "buried" | null }>(db);
  return found?.trace ?? undefined;
}

export interface OrderNames {
  ids: Array<{ merchant: string; order_id: string }>;
  checkouts: Checkout[];
  /** Those of the checkouts that have led to no other order. */
  lone: Checkout[];
}

/** What merchants call these orders. */
export async function findOrderNames(db: OrderDatabase, orderKeys: string[]): Promise<OrderNames> {
  const keys = listOf(orderKeys);
  const [ids, checkouts, lone] = await transact(db, [
    sql`
      SELECT merchant, order_id FROM orders WHERE key IN ${keys}
      UNION SELECT merchant, order_id FROM registrations WHERE order_key IN ${keys}`,
    sql`SELECT merchant, checkout_id FROM ${checkoutsOfOrders(keys)}`,
    sql`SELECT merchant, checkout_id FROM ${loneCheckoutsOf(keys)}`,
  ]);
  return { ids: rowsOf(ids), checkouts: rowsOf(checkouts), lone: rowsOf(lone) };
}

/** For a database that shares a checkout with orders that are being erased in another. `lone` is as that one sees it. */
export async function eraseSharedRegistrations(
  db: OrderDatabase,
  orderKeys: string[],
  lone: Checkout[],
): Promise<void> {
  await transact(db, [
    sql`DELETE FROM registrations WHERE order_key IN ${listOf(orderKeys)}`,
    withRows(
      lone,
      ["merchant", "checkout_id"],
      (listed) => sql`
        DELETE FROM registrations WHERE id IN (
          SELECT r.id FROM ${listed} c CROSS JOIN registrations r ON r.merchant = c.merchant AND r.checkout_id = c.checkout_id
          WHERE +r.order_id IS NULL
            AND NOT EXISTS (SELECT 1 FROM orders WHERE merchant = c.merchant AND checkout_id = c.checkout_id)
        )`,
    ),
  ]);
}

/** A checkout is a reference's if it was registered alone under it, or has been registered under no other. */
export function findCheckoutsOfReference(db: OrderDatabase, reference: string): Promise<Checkout[]> {
  return sql`
    SELECT DISTINCT merchant, checkout_id FROM registrations r
    WHERE reference = ${reference} AND +checkout_id IS NOT NULL AND (+order_id IS NULL OR NOT EXISTS (
      SELECT 1 FROM registrations WHERE merchant = r.merchant AND checkout_id = r.checkout_id AND +reference <> ${reference}
    ))`.all(db);
}

/** The keys of every order of a reference and of its checkouts, whether or not it has arrived. */
export async function findOrdersOfReference(
  db: OrderDatabase,
  reference: string,
  checkouts: Checkout[],
): Promise<string[]> {
  const results = await transact(db, [
    // An order that was registered under a reference of its own is not this one's, whatever checkout it came from.
    withRows(
      checkouts,
      ["merchant", "checkout_id"],
      (listed) => sql`
        SELECT key FROM (
          SELECT order_key AS key FROM ${unappliedOf(listed)}
          UNION ALL SELECT o.key FROM ${listed} c
            CROSS JOIN orders o ON o.merchant = c.merchant AND o.checkout_id = c.checkout_id
          UNION ALL SELECT r.order_key FROM ${listed} c
            CROSS JOIN registrations r ON r.merchant = c.merchant AND r.checkout_id = c.checkout_id
        ) found
        WHERE +key IS NOT NULL
          AND NOT EXISTS (SELECT 1 FROM registrations WHERE order_key = found.key AND +reference <> ${reference})`,
    ),
    sql`
      SELECT key FROM orders WHERE reference = ${reference}
      UNION SELECT order_key FROM registrations WHERE reference = ${reference} AND +order_key IS NOT NULL`,
  ]);
  // Those that only a delivery links to a checkout come first, while the checkout's registration is still there.
  return [...new Set(rowsOf<{ key: string }>(...results).map(({ key }) => key))];
}

/** What is left once a reference's orders are erased: checkouts that have led to no order yet. */
export async function deleteRegistrationsOfReference(db: OrderDatabase, reference: string): Promise<void> {
  await sql`DELETE FROM registrations WHERE reference = ${reference}`.run(db);
}
