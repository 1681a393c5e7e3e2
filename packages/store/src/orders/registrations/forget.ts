import type { OrderDatabase } from "../../bindings.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { rowsOf, transact } from "../../sql/transaction.ts";
import { type Checkout, checkoutsOf, ordersOf, type RegistrationIds } from "./match.ts";
import { type DueCopy, markCopiesDue } from "./shared.ts";

/** What a registration takes away: the address, or all that is known of the buyer. */
export type Forgetting = "address" | "buyer";

/** An order takes its buyer from any registration of itself or of its checkout, so all of those have to forget. */
export function forgetBuyer(registration: RegistrationIds, what: Forgetting): Sql {
  const isAll = what === "buyer" ? 1 : 0;
  return sql`
    UPDATE registrations SET
      buyer_email = NULL,
      buyer_locale = iif(${isAll}, NULL, buyer_locale),
      buyer_time_zone = iif(${isAll}, NULL, buyer_time_zone),
      revision = revision + 1
    WHERE coalesce(buyer_email, buyer_locale, buyer_time_zone) IS NOT NULL AND id IN (
      SELECT id FROM registrations WHERE order_key IN ${ordersOf(registration)}
      UNION ALL
      SELECT id FROM registrations WHERE merchant = ${registration.merchant} AND checkout_id IN ${checkoutsOf(registration)}
    )`;
}

/** The checkouts whose registrations have to forget along with this one. */
export function findCheckoutsOf(db: OrderDatabase, registration: RegistrationIds): Promise<Checkout[]> {
  return sql`
    SELECT ${registration.merchant} AS merchant, checkout_id FROM ${checkoutsOf(registration)} WHERE checkout_id IS NOT NULL
  `.all(db);
}

/** At a checkout's home. Gives the copies that this makes due. */
export async function forgetCheckoutBuyer(
  home: OrderDatabase,
  checkout: Checkout,
  what: Forgetting,
): Promise<DueCopy[]> {
  const [, due] = await transact(home, [forgetBuyer({ ...checkout, order_id: null }, what), markCopiesDue([checkout])]);
  return rowsOf(due);
}
