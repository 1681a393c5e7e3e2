import type { MainDatabase } from "../../bindings.ts";
import { followMerchants, type NameTie, tieOf } from "../../orders/merchants.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { conflictIf, transact } from "../../sql/transaction.ts";
import { noteEdit } from "../edits.ts";
import { setSecret } from "../secrets.ts";

export type MerchantTie = NameTie | "subscriptions";

const anyTieOf = (profile: string): Sql => sql`coalesce(
  ${tieOf(sql`${profile}`, ["orders", "registrations"])},
  (SELECT 'subscriptions' FROM subscriptions WHERE merchant = ${profile})
)`;

/** What keeps a merchant from being removed, as far as the main database knows, if anything does. */
export async function findMerchantTie(db: MainDatabase, profile: string): Promise<MerchantTie | undefined> {
  return (await sql`SELECT ${anyTieOf(profile)} AS tie`.first<{ tie: MerchantTie | null }>(db))?.tie ?? undefined;
}

/** Its deliveries stay until they expire. Throws `ConflictError` if something has been tied to it meanwhile. */
export async function deleteMerchant(db: MainDatabase, profile: string, now: number): Promise<void> {
  await transact(db, [
    conflictIf(sql`${anyTieOf(profile)} IS NOT NULL`),
    sql`
      DELETE FROM merchant_keys
      WHERE profile = ${profile} OR profile IN (SELECT alias FROM merchant_aliases WHERE merchant = ${profile})`,
    sql`DELETE FROM merchant_aliases WHERE merchant = ${profile}`,
    sql`DELETE FROM merchant_usage WHERE merchant = ${profile}`,
    sql`DELETE FROM refusals WHERE merchant = ${profile}`,
    followMerchants({ gone: [profile] }, now),
    noteEdit(profile),
    setSecret(profile, null),
    sql`DELETE FROM merchants WHERE profile = ${profile}`,
  ]);
}
