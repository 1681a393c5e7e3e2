import { orderKeyOf } from "@waybill/contracts";
import type { OrderDatabase } from "../../bindings.ts";
import type { StateColumns } from "../../objects/snapshots.ts";
import { type Sql, sql } from "../../sql/statement.ts";

export interface Checkout {
  merchant: string;
  checkout_id: string;
}

/** An order id, a checkout id without its key, or both. */
export interface RegistrationIds {
  merchant: string;
  order_id: string | null;
  checkout_id: string | null;
}

/** "I placed this order with this merchant." */
export interface Registration extends RegistrationIds {
  reference: string | null;
  buyer_email: string | null;
  buyer_locale: string | null;
  buyer_time_zone: string | null;
}

/** The `checkout_id` that a registration names, and any that its order is known to have come from. */
export function checkoutsOf({ merchant, order_id, checkout_id }: RegistrationIds): Sql {
  const key = order_id && orderKeyOf(merchant, order_id);
  return sql`(
    SELECT ${checkout_id} AS checkout_id
    UNION SELECT checkout_id FROM orders WHERE key = ${key}
    UNION SELECT checkout_id FROM registrations WHERE order_key = ${key}
  )`;
}

/** The `order_key` of every order that may take its buyer from a registration. */
export function ordersOf(registration: RegistrationIds): Sql {
  const { merchant, order_id } = registration;
  const checkouts = checkoutsOf(registration);
  return sql`(
    SELECT ${order_id && orderKeyOf(merchant, order_id)} AS order_key
    UNION SELECT key FROM orders WHERE merchant = ${merchant} AND checkout_id IN ${checkouts}
    UNION SELECT order_key FROM registrations WHERE merchant = ${merchant} AND checkout_id IN ${checkouts}
  )`;
}

/**
 * The registrations that match a row's order key, or its merchant and checkout id, each lookup on its index. An order that
 * names no checkout still matches the one that it was registered with.
 */
export function registrationsOf(row: Sql, key: Sql = sql`${row}.key`): Sql {
  return sql`(
    SELECT * FROM registrations WHERE order_key = ${key}
    UNION ALL
    SELECT * FROM registrations WHERE merchant = ${row}.merchant AND checkout_id = ${row}.checkout_id
    UNION ALL
    SELECT twin.* FROM registrations named
    CROSS JOIN registrations twin ON twin.merchant = named.merchant AND twin.checkout_id = named.checkout_id
    WHERE named.order_key = ${key} AND named.checkout_id IS NOT ${row}.checkout_id
  )`;
}

/** What a row's registrations say in one column. The closest that says anything counts; among equals, the latest. */
export function registered(column: Sql, row: Sql, key: Sql = sql`${row}.key`): Sql {
  return sql`(
    SELECT ${column} FROM (
      SELECT *, CASE
        WHEN order_key = ${key} THEN 1 -- of this very order
        WHEN order_key <> ${key} THEN 3 -- of another order from its checkout
        ELSE 2 -- of its checkout alone
      END AS distance
      FROM ${registrationsOf(row, key)}
    )
    WHERE ${column} IS NOT NULL ORDER BY distance, updated_at DESC LIMIT 1
  )`;
}

export type OrderWithBuyer = StateColumns & Pick<Registration, "buyer_email" | "buyer_locale" | "buyer_time_zone">;

export function readOrderWithBuyer(db: OrderDatabase, key: string): Promise<OrderWithBuyer | undefined> {
  return sql`
    SELECT snapshot, snapshot_key, history, snapshot_size,
      ${registered(sql`buyer_email`, sql`o`)} AS buyer_email,
      ${registered(sql`buyer_locale`, sql`o`)} AS buyer_locale,
      ${registered(sql`buyer_time_zone`, sql`o`)} AS buyer_time_zone
    FROM orders o WHERE key = ${key}`.first(db);
}
