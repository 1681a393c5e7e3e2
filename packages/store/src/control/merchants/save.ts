import type { OrderPolicy, SignaturePolicy } from "@waybill/contracts";
import type { Bindings, MainDatabase } from "../../bindings.ts";
import { followMerchants } from "../../orders/merchants.ts";
import { applyRegistrations } from "../../orders/registrations/apply.ts";
import { readRegistrationsOf } from "../../orders/registrations/save.ts";
import { hasSeveral, mainOf } from "../../routing/databases.ts";
import { assignmentsOf, listOf, type Sql, sql } from "../../sql/statement.ts";
import { conflictIf, type Step, transact } from "../../sql/transaction.ts";
import { noteEdit, noteEdits } from "../edits.ts";
import { setSecret } from "../secrets.ts";
import type { MerchantEndpoint } from "./contact.ts";

/** What is `undefined` keeps its value. */
export interface MerchantEdit {
  profile: string;
  name?: string | null | undefined;
  orders?: OrderPolicy | undefined;
  signatures?: SignaturePolicy | undefined;
  blocked?: boolean | undefined;
  hourly_limit?: number | null | undefined;
  poll_minutes?: number | null | undefined;
  endpoint?: MerchantEndpoint | null | undefined;
  sealedCredential?: string | null | undefined;
  aliases?: string[] | undefined;
}

/** The names that cannot become aliases of a merchant, each with its reason. */
function takenNames(profile: string, aliases: string[]): Sql {
  return sql`(
    SELECT * FROM (
      SELECT name.value AS name, CASE
        WHEN EXISTS (SELECT 1 FROM orders WHERE merchant = name.value) THEN 'has_orders'
        WHEN EXISTS (SELECT 1 FROM merchant_aliases WHERE merchant = name.value) THEN 'has_aliases'
        WHEN EXISTS (SELECT 1 FROM merchant_aliases WHERE alias = name.value AND merchant <> ${profile}) THEN 'is_alias'
      END AS reason FROM ${listOf(aliases)} name
    ) WHERE reason IS NOT NULL
  )`;
}

export interface TakenName {
  name: string;
  reason: "has_orders" | "has_aliases" | "is_alias";
}

export function findTakenName(db: MainDatabase, profile: string, aliases: string[]): Promise<TakenName | undefined> {
  return sql`SELECT * FROM ${takenNames(profile, aliases)}`.first(db);
}

/** Adds or edits a merchant, and marks the held deliveries that the edit may release. */
export async function writeMerchant(bindings: Bindings, edit: MerchantEdit, now: number): Promise<void> {
  const db = mainOf(bindings);
  const { profile, orders, signatures, blocked, hourly_limit, poll_minutes, endpoint, sealedCredential, aliases } =
    edit;
  const edits = assignmentsOf({
    revision: sql`revision + 1`,
    name: edit.name,
    orders,
    signatures,
    hourly_limit,
    poll_minutes,
    blocked,
    endpoint: endpoint && JSON.stringify(endpoint),
  });
  await transact(db, [
    sql`INSERT OR IGNORE INTO merchants (profile, created_at) VALUES (${profile}, ${now})`,
    edits && sql`UPDATE merchants SET ${edits} WHERE profile = ${profile}`,
    sealedCredential !== undefined && setSecret(profile, sealedCredential),
    aliases && replaceAliases(profile, aliases),
    // With several databases their new keys have to be placed, so the consumer moves them afterwards.
    aliases && !hasSeveral(bindings) && (await moveRegistrations(db, profile, aliases, now)),
    followMerchants(
      {
        released: [...(orders === "any" ? [profile] : []), ...(aliases ?? [])],
        polled: poll_minutes ? [profile] : [],
        gone: aliases ?? [],
      },
      now,
    ),
    noteEdit(profile),
  ]);
}

/** Whatever was set up under a name that now becomes an alias passes to the merchant. */
function replaceAliases(profile: string, aliases: string[]): Step {
  const names = listOf(aliases);
  return [
    conflictIf(sql`EXISTS ${takenNames(profile, aliases)}`),
    noteEdits(sql`(SELECT value FROM ${names} UNION ALL SELECT id FROM subscriptions WHERE merchant IN ${names})`),
    sql`DELETE FROM merchant_keys
      WHERE profile IN (SELECT alias FROM merchant_aliases WHERE merchant = ${profile}) AND profile NOT IN ${names}`,
    sql`DELETE FROM merchant_aliases WHERE merchant = ${profile}`,
    sql`INSERT INTO merchant_aliases (alias, merchant) SELECT value, ${profile} FROM ${names}`,
    sql`UPDATE subscriptions SET merchant = ${profile} WHERE merchant IN ${names}`,
    sql`DELETE FROM secrets WHERE owner IN ${names}`,
    sql`DELETE FROM merchant_usage WHERE merchant IN ${names}`,
    sql`DELETE FROM merchants WHERE profile IN ${names}`,
  ];
}

async function moveRegistrations(db: MainDatabase, profile: string, aliases: string[], now: number): Promise<Step> {
  const names = listOf(aliases);
  const registrations = await readRegistrationsOf(db, aliases);
  return [
    conflictIf(sql`(SELECT count(*) FROM registrations WHERE merchant IN ${names}) <> ${registrations.length}`),
    applyRegistrations(
      registrations.map((registration) => ({ ...registration, merchant: profile })),
      now,
    ),
    sql`DELETE FROM registrations WHERE merchant IN ${names}`,
  ];
}
