import { isShopifyMerchant } from "@waybill/ucp";
import { hashOf, orderKeyOf } from "../ids.ts";
import { searchTerm } from "../search-term.ts";
import type { SnapshotColumns } from "../snapshots.ts";
import { jsonTable, LISTED } from "../sql/json-table.ts";
import { conflictIfAny, transact } from "../sql/transaction.ts";
import { type Lookup, scheduleLookups } from "../upkeep/lookups.ts";

/** "I placed this order with this merchant." It has an order id, a checkout id without its key, or both. */
export interface Registration {
  merchant: string;
  order_id: string | null;
  checkout_id: string | null;
  reference: string | null;
  buyer_email: string | null;
  buyer_locale: string | null;
}

export function registrationIdOf({ merchant, order_id, checkout_id }: Registration): string {
  return `reg_${hashOf(merchant, order_id, checkout_id)}`;
}

const COLUMNS = ["merchant", "order_id", "checkout_id", "reference", "buyer_email", "buyer_locale"] as const;
const input = jsonTable<Registration & { id: string; order_key: string | null; term: string | null }>(
  "id",
  "order_key",
  "term",
  ...COLUMNS,
);

const UPSERT = `
  INSERT INTO registrations (id, order_key, ${COLUMNS.join(", ")}, created_at, updated_at)
  SELECT id, order_key, ${COLUMNS.join(", ")}, ?2, ?2 FROM ${input.sql} WHERE true
  ON CONFLICT DO UPDATE SET
    reference = coalesce(excluded.reference, reference),
    buyer_email = coalesce(excluded.buyer_email, buyer_email),
    buyer_locale = coalesce(excluded.buyer_locale, buyer_locale),
    revision = revision + 1,
    updated_at = excluded.updated_at`;

/**
 * SQL for the registrations that match a row's merchant, order id and checkout id, each lookup on its index. An order
 * that names no checkout still matches the one that it was registered with.
 */
export const registrationsOf = (row: string): string => `(
  SELECT * FROM registrations WHERE merchant = ${row}.merchant AND order_id = ${row}.order_id
  UNION ALL
  SELECT * FROM registrations WHERE merchant = ${row}.merchant AND checkout_id IN (
    SELECT ${row}.checkout_id
    UNION ALL SELECT checkout_id FROM registrations WHERE merchant = ${row}.merchant AND order_id = ${row}.order_id
  )
)`;

/** The order's own registrations count first, then its checkout's, then a sibling order's; among equals, the latest. */
export const registered = (column: keyof Registration, row: string): string => `(
  SELECT ${column} FROM (SELECT *, coalesce(order_id <> ${row}.order_id, 0.5) AS distance FROM ${registrationsOf(row)})
  WHERE ${column} IS NOT NULL ORDER BY distance, updated_at DESC LIMIT 1
)`;

const MATCHED_ORDERS = `(
  SELECT r.order_key AS key, r.reference, r.term FROM ${input.sql} r
  UNION
  SELECT o.key, r.reference, r.term FROM ${input.sql} r
    CROSS JOIN orders o ON o.merchant = r.merchant AND o.checkout_id = r.checkout_id
  UNION
  SELECT twin.order_key, r.reference, r.term FROM ${input.sql} r
    CROSS JOIN registrations twin ON twin.merchant = r.merchant AND twin.checkout_id = r.checkout_id
)`;

const LINK_ORDERS = `
  UPDATE orders
  SET registered = 1, reference = coalesce(${registered("reference", "orders")}, reference), version = version + 1
  WHERE key IN (SELECT key FROM ${MATCHED_ORDERS})`;

const ADD_TERMS = `
  INSERT OR IGNORE INTO order_terms (term, order_key)
  SELECT m.term, o.key FROM ${MATCHED_ORDERS} m CROSS JOIN orders o ON o.key = m.key AND +o.reference = m.reference
  WHERE m.term <> ''`;

const RELEASE_HELD = `
  UPDATE deliveries SET replay_at = ?2 WHERE body_in IS NOT NULL AND position IN (
    SELECT d.position FROM ${input.sql} r CROSS JOIN deliveries d INDEXED BY deliveries_by_order
      ON d.order_key = r.order_key AND d.outcome = 'held'
    UNION
    SELECT d.position FROM ${input.sql} r CROSS JOIN deliveries d INDEXED BY deliveries_held_by_checkout
      ON d.merchant = r.merchant AND d.checkout_id = r.checkout_id AND d.outcome = 'held'
  )`;

/**
 * Stores registrations, gives their reference to the orders they match, and marks the deliveries they release. The
 * last statement's count of changes is the number released.
 */
export function applyRegistrations(db: D1Database, registrations: Registration[], now: number): D1PreparedStatement[] {
  const rows = registrations.map((each) => ({
    ...each,
    id: registrationIdOf(each),
    order_key: each.order_id === null ? null : orderKeyOf(each.merchant, each.order_id),
    term: each.reference === null ? null : searchTerm(each.reference),
  }));
  return [
    ...input.bind(db, UPSERT, rows, now),
    ...input.bind(db, LINK_ORDERS, rows),
    ...input.bind(db, ADD_TERMS, rows),
    ...input.bind(db, RELEASE_HELD, rows, now),
  ];
}

/** Saves one registration, and gives the number of held deliveries that it releases. */
export async function saveRegistration(
  db: D1Database,
  registration: Registration,
  lookups: Lookup[],
  now: number,
): Promise<number> {
  const { merchant } = registration;
  const results = await transact(db, [
    db.prepare(conflictIfAny("merchant_aliases WHERE alias = ?")).bind(merchant),
    db
      .prepare("INSERT OR IGNORE INTO merchants (profile, orders, revision, created_at) VALUES (?, ?, 1, ?)")
      .bind(merchant, isShopifyMerchant(merchant) ? "any" : "registered", now),
    ...scheduleLookups(db, lookups),
    ...applyRegistrations(db, [registration], now),
  ]);
  return results.at(-1)?.meta.changes ?? 0;
}

export async function readRegistrationsOf(db: D1Database, merchants: string[]): Promise<Registration[]> {
  const sql = `SELECT ${COLUMNS.join(", ")} FROM registrations WHERE merchant IN ${LISTED} ORDER BY updated_at`;
  return (await db.prepare(sql).bind(JSON.stringify(merchants)).all<Registration>()).results;
}

export interface OrderWithBuyer extends SnapshotColumns {
  buyer_email: string | null;
  buyer_locale: string | null;
}

export function readOrderWithBuyer(db: D1Database, key: string): Promise<OrderWithBuyer | null> {
  const sql = `
    SELECT snapshot, snapshot_key,
      ${registered("buyer_email", "o")} AS buyer_email,
      ${registered("buyer_locale", "o")} AS buyer_locale
    FROM orders o WHERE key = ?`;
  return db.prepare(sql).bind(key).first();
}
