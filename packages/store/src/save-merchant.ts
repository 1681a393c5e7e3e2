import { requeueByOutcome } from "./deliveries/replays.ts";
import type { MerchantEndpoint } from "./merchants.ts";
import { applyRegistrations, readRegistrationsOf } from "./orders/registrations.ts";
import { setSecret } from "./secrets.ts";
import { LISTED } from "./sql/json-table.ts";
import { conflictIfAny, transact } from "./sql/transaction.ts";
import { pollOpenOrders } from "./upkeep/lookups.ts";

/** What is `undefined` keeps its value. */
export interface MerchantEdit {
  profile: string;
  orders?: "any" | "registered" | undefined;
  signatures?: "compatible" | "strict" | undefined;
  blocked?: boolean | undefined;
  poll_minutes?: number | null | undefined;
  endpoint?: MerchantEndpoint | null | undefined;
  sealedCredential?: string | null | undefined;
  aliases?: string[] | undefined;
}

/** The listed names that cannot become aliases of the merchant `?2`, each with its reason. */
const TAKEN_NAMES = `(
  SELECT * FROM (
    SELECT name.value AS name, CASE
      WHEN EXISTS (SELECT 1 FROM orders WHERE merchant = name.value) THEN 'has_orders'
      WHEN EXISTS (SELECT 1 FROM merchant_aliases WHERE merchant = name.value) THEN 'has_aliases'
      WHEN EXISTS (SELECT 1 FROM merchant_aliases WHERE alias = name.value AND merchant <> ?2) THEN 'is_alias'
    END AS reason FROM json_each(?1) name
  ) WHERE reason IS NOT NULL
)`;

export interface TakenName {
  name: string;
  reason: "has_orders" | "has_aliases" | "is_alias";
}

export function findTakenName(db: D1Database, profile: string, aliases: string[]): Promise<TakenName | null> {
  return db.prepare(`SELECT * FROM ${TAKEN_NAMES}`).bind(JSON.stringify(aliases), profile).first();
}

/** Adds or edits a merchant, and marks the held deliveries that the edit may release. */
export async function writeMerchant(db: D1Database, edit: MerchantEdit, now: number): Promise<void> {
  const { profile, orders, signatures, blocked, poll_minutes, endpoint, sealedCredential, aliases } = edit;
  const columns = Object.entries({
    orders,
    signatures,
    poll_minutes,
    blocked: blocked === undefined ? undefined : Number(blocked),
    endpoint: endpoint && JSON.stringify(endpoint),
  }).filter(([, value]) => value !== undefined);
  const assignments = ["revision = revision + 1", ...columns.map(([name]) => `${name} = ?`)];

  await transact(db, [
    db.prepare("INSERT OR IGNORE INTO merchants (profile, created_at) VALUES (?, ?)").bind(profile, now),
    db
      .prepare(`UPDATE merchants SET ${assignments.join(", ")} WHERE profile = ?`)
      .bind(...columns.map(([, value]) => value), profile),
    ...(sealedCredential === undefined ? [] : [setSecret(db, profile, sealedCredential)]),
    ...(aliases ? await replaceAliases(db, profile, aliases, now) : []),
    ...(orders === "any" ? [requeueByOutcome(db, "held", profile, now)] : []),
    ...(poll_minutes ? [pollOpenOrders(db, profile, now)] : []),
  ]);
}

/** Whatever was set up under a name that now becomes an alias passes to the merchant. */
async function replaceAliases(
  db: D1Database,
  profile: string,
  aliases: string[],
  now: number,
): Promise<D1PreparedStatement[]> {
  const names = JSON.stringify(aliases);
  const registrations = await readRegistrationsOf(db, aliases);
  const lateRegistrations = `
    (SELECT count(*) AS count FROM registrations WHERE merchant IN ${LISTED}) WHERE count <> ?2`;
  return [
    db.prepare(conflictIfAny(TAKEN_NAMES)).bind(names, profile),
    db.prepare(conflictIfAny(lateRegistrations)).bind(names, registrations.length),
    db.prepare("DELETE FROM merchant_aliases WHERE merchant = ?").bind(profile),
    db
      .prepare("INSERT INTO merchant_aliases (alias, merchant) SELECT value, ?2 FROM json_each(?1)")
      .bind(names, profile),
    db.prepare(`UPDATE subscriptions SET merchant = ?2 WHERE merchant IN ${LISTED}`).bind(names, profile),
    ...applyRegistrations(
      db,
      registrations.map((registration) => ({ ...registration, merchant: profile })),
      now,
    ),
    ...aliases.map((alias) => requeueByOutcome(db, "held", alias, now)),
    ...["registrations WHERE merchant", "lookups WHERE merchant", "secrets WHERE owner", "merchants WHERE profile"].map(
      (rows) => db.prepare(`DELETE FROM ${rows} IN ${LISTED}`).bind(names),
    ),
  ];
}
