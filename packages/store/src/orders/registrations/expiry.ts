import type { OrderDatabase } from "../../bindings.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";
import { readMark, setMark } from "../marks.ts";

const STEP = 500;

/** Deletes old registrations whose order never came. The others go when their order does. True means more. */
export async function expireRegistrationsStep(db: OrderDatabase, cutoff: number): Promise<boolean> {
  const after = await readMark<number>(db, "registrations_expired", 0);
  const page = await sql`
    SELECT updated_at FROM registrations WHERE updated_at > ${after} AND updated_at < ${cutoff}
    ORDER BY updated_at LIMIT ${STEP}`.all<{ updated_at: number }>(db);
  const last = page.at(-1)?.updated_at;
  if (last === undefined) return false;
  const unanswered = sql`(
    SELECT id FROM registrations r WHERE updated_at > ${after} AND updated_at <= ${last}
      AND NOT EXISTS (SELECT 1 FROM orders WHERE key = r.order_key)
      AND NOT EXISTS (SELECT 1 FROM orders WHERE merchant = r.merchant AND checkout_id = r.checkout_id)
  )`;
  await transact(db, [deleteWithLookups(unanswered), setMark("registrations_expired", last)]);
  return page.length === STEP;
}

/** The checkouts of some orders, as `merchant` and `checkout_id`. */
export const checkoutsOfOrders = (orderKeys: Sql): Sql => sql`(
  SELECT merchant, checkout_id FROM (
    SELECT merchant, checkout_id FROM orders WHERE key IN ${orderKeys}
    UNION SELECT merchant, checkout_id FROM deliveries WHERE order_key IN ${orderKeys}
    UNION SELECT merchant, checkout_id FROM registrations WHERE order_key IN ${orderKeys}
  ) WHERE checkout_id IS NOT NULL
)`;

/** Those of them that have led to no order besides these. */
export const loneCheckoutsOf = (orderKeys: Sql): Sql => sql`(
  SELECT merchant, checkout_id FROM ${checkoutsOfOrders(orderKeys)} own
  WHERE NOT EXISTS (
      SELECT 1 FROM orders WHERE merchant = own.merchant AND checkout_id = own.checkout_id AND key NOT IN ${orderKeys}
    )
    AND NOT EXISTS (
      SELECT 1 FROM registrations WHERE merchant = own.merchant AND checkout_id = own.checkout_id
        AND +order_key IS NOT NULL AND order_key NOT IN ${orderKeys}
    )
)`;

/** Deletes the registrations of orders that are being removed. It reads those orders and their deliveries. */
export function deleteRegistrationsOf(orderKeys: Sql): Sql[] {
  // A merchant may give an order one id at checkout and another in its webhooks. The registration is still its own.
  const misnamed = sql`(
    SELECT r.id FROM orders o CROSS JOIN registrations r ON r.merchant = o.merchant AND r.checkout_id = o.checkout_id
    WHERE o.key IN ${orderKeys} AND +r.order_key IS NOT NULL
      AND NOT EXISTS (SELECT 1 FROM registrations WHERE order_key = o.key)
      AND NOT EXISTS (SELECT 1 FROM orders WHERE key = r.order_key)
  )`;
  return [
    ...deleteWithLookups(misnamed),
    // One checkout can lead to several orders. A registration of the checkout alone stays while any of them does.
    sql`
      DELETE FROM registrations WHERE id IN (
        SELECT id FROM registrations WHERE order_key IN ${orderKeys}
        UNION
        SELECT r.id FROM ${loneCheckoutsOf(orderKeys)} lone
        CROSS JOIN registrations r ON r.merchant = lone.merchant AND r.checkout_id = lone.checkout_id
        WHERE +r.order_id IS NULL
      )`,
  ];
}

/**
 * For orders that are expiring: the old registrations that only their checkouts have kept so far. They are of an order
 * that never came, or that is in another database.
 */
export function deleteRegistrationsKeptBy(orderKeys: Sql, cutoff: number): Sql[] {
  return deleteWithLookups(sql`(
    SELECT r.id FROM orders o CROSS JOIN registrations r ON r.merchant = o.merchant AND r.checkout_id = o.checkout_id
    WHERE o.key IN ${orderKeys} AND +r.updated_at < ${cutoff} AND +r.order_key IS NOT NULL
      AND NOT EXISTS (SELECT 1 FROM orders WHERE key = r.order_key)
      AND NOT EXISTS (
        SELECT 1 FROM orders WHERE merchant = r.merchant AND checkout_id = r.checkout_id AND key NOT IN ${orderKeys}
      )
  )`);
}

/** For registrations whose order never came, and may still be asked for. */
function deleteWithLookups(ids: Sql): Sql[] {
  return [
    sql`DELETE FROM lookups WHERE order_key IN (SELECT order_key FROM registrations WHERE id IN ${ids})`,
    sql`DELETE FROM registrations WHERE id IN ${ids}`,
  ];
}
