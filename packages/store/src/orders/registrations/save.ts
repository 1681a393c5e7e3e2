import { isShopifyMerchant } from "@waybill/ucp";
import type { OrderDatabase, Scope } from "../../bindings.ts";
import { addMerchants } from "../../control/merchants/add.ts";
import { merchantNamed } from "../../control/merchants/aliases.ts";
import { admission } from "../../routing/admission.ts";
import { hasSeveral, mainOf } from "../../routing/databases.ts";
import { numberOf } from "../../sql/numbered.ts";
import { listOf, sql } from "../../sql/statement.ts";
import { conflictIf, rowsOf, transact } from "../../sql/transaction.ts";
import { isAnyReserved } from "../merchants.ts";
import { catchUpBuyer, findBuyerSubscriptions } from "../outbox/unaddressed.ts";
import { applyRegistrations, type Effects, effectsOf, registrationIdOf } from "./apply.ts";
import { scheduleIfNotPassed, scheduleIfPassed } from "./awaited.ts";
import { type Forgetting, forgetBuyer } from "./forget.ts";
import type { Registration } from "./match.ts";
import { type DueCopy, markCopiesDue } from "./shared.ts";

export interface RegistrationWrite {
  registration: Registration;
  /** Its order belongs in this database, and is to be asked for if it does not come. */
  awaitsOrder: boolean;
  forgetting?: Forgetting | undefined;
}

/** Saves one registration in its checkout's database, or in its order's if it names no checkout. */
export async function saveRegistration(
  { DB, bindings }: Scope,
  { registration, awaitsOrder, forgetting }: RegistrationWrite,
  now: number,
): Promise<Effects & { dueCopies: DueCopy[] }> {
  const { merchant, checkout_id } = registration;
  const seller = [
    conflictIf(sql`${merchantNamed(merchant)} <> ${merchant}`),
    addMerchants([merchant], isShopifyMerchant(merchant) ? "any" : "registered", now),
  ];
  const id = registrationIdOf(registration);
  const isMain = numberOf(DB) === 0;
  if (!isMain) await transact(mainOf(bindings), seller);
  const results = await transact(DB, [
    admission(bindings, DB),
    hasSeveral(bindings) && checkout_id !== null && markCopiesDue([{ merchant, checkout_id }]),
    !isMain && conflictIf(isAnyReserved([merchant], now)),
    seller,
    awaitsOrder && scheduleIfNotPassed(id),
    forgetting && forgetBuyer(registration, forgetting),
    ...applyRegistrations([registration], now, awaitsOrder),
    ...catchUpBuyer(registration, await findBuyerSubscriptions(DB), now),
    awaitsOrder && scheduleIfPassed(id),
  ]);
  return { ...effectsOf(results.slice(0, -1)), dueCopies: rowsOf(results[1]) };
}

export function readRegistrationsOf(db: OrderDatabase, merchants: string[]): Promise<Registration[]> {
  return sql`
    SELECT merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone FROM registrations
    WHERE merchant IN ${listOf(merchants)} ORDER BY updated_at`.all(db);
}

/** Some of those that were made under a name which has since become an alias, each with the merchant that it is of. */
export function readAliasedRegistrations(
  db: OrderDatabase,
  limit: number,
): Promise<Array<Registration & { id: string }>> {
  return sql`
    SELECT id, a.merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone
    FROM merchant_aliases a CROSS JOIN registrations r INDEXED BY registrations_by_merchant_time ON r.merchant = a.alias
    LIMIT ${limit}`.all(db);
}

export async function deleteRegistration(db: OrderDatabase, id: string): Promise<void> {
  await sql`DELETE FROM registrations WHERE id = ${id}`.run(db);
}
