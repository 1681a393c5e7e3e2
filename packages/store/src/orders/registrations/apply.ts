import { hashOf, orderKeyOf } from "@waybill/contracts";
import { withRows } from "../../sql/rows.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import type { Step, StepResult } from "../../sql/transaction.ts";
import { HAS_BODY } from "../deliveries/bodies.ts";
import { searchTerm } from "../search-term.ts";
import { type Registration, type RegistrationIds, registered } from "./match.ts";

export function registrationIdOf({ merchant, order_id, checkout_id }: RegistrationIds): string {
  return `reg_${hashOf(merchant, order_id, checkout_id)}`;
}

const COLUMNS = [
  "id",
  "order_key",
  "term",
  "merchant",
  "order_id",
  "checkout_id",
  "reference",
  "buyer_email",
  "buyer_locale",
  "buyer_time_zone",
] as const;

/**
 * Stores registrations, gives their reference to the orders they match, and marks the deliveries they release. The
 * last step's count of changes is the number released.
 */
export function applyRegistrations(registrations: Registration[], now: number, awaitsOrder = false): Step[] {
  const rows = registrations.map(withKeys);
  return [withRows(rows, COLUMNS, (given) => upsert(given, now, awaitsOrder)), ...followUp(rows, now)];
}

export type StoredRegistration = Registration & Record<"created_at" | "updated_at", number>;

/** As `applyRegistrations`, but each row becomes just what it is in another database. */
export function applyCopies(registrations: StoredRegistration[], now: number): Step[] {
  const rows = registrations.map(withKeys);
  return [withRows(rows, [...COLUMNS, "created_at", "updated_at"], overwrite), ...followUp(rows, now)];
}

type Keyed = Record<(typeof COLUMNS)[number], string | null>;

const withKeys = <Row extends Registration>(row: Row): Row & Keyed => ({
  ...row,
  id: registrationIdOf(row),
  order_key: row.order_id === null ? null : orderKeyOf(row.merchant, row.order_id),
  term: row.reference === null ? null : searchTerm(row.reference),
});

const followUp = (rows: Keyed[], now: number): Step[] => [
  withRows(rows, COLUMNS, linkOrders),
  withRows(rows, COLUMNS, (given) => releaseHeld(given, now)),
];

/** The held deliveries that a registration has released, and the emails that it has reopened. */
export type Effects = Record<"released" | "reopened", number>;

export const NO_EFFECTS: Effects = { released: 0, reopened: 0 };

/** For a transaction that ends with the steps that apply registrations, and then those of `catchUpBuyer`. */
export function effectsOf(results: StepResult[]): Effects {
  const [released, reopened] = results.slice(-3);
  return { released: released?.changes ?? 0, reopened: reopened?.changes ?? 0 };
}

function overwrite(given: Sql): Sql {
  return sql`
    INSERT INTO registrations (
      id, order_key, merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone,
      created_at, updated_at
    )
    SELECT id, order_key, merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone,
      created_at, updated_at
    FROM ${given} given WHERE NOT EXISTS (SELECT 1 FROM tombstones WHERE order_key = given.order_key)
    ON CONFLICT DO UPDATE SET
      reference = excluded.reference, buyer_email = excluded.buyer_email, buyer_locale = excluded.buyer_locale,
      buyer_time_zone = excluded.buyer_time_zone, updated_at = excluded.updated_at, revision = revision + 1`;
}

function upsert(given: Sql, now: number, awaitsOrder: boolean): Sql {
  return sql`
    INSERT INTO registrations (
      id, order_key, merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone,
      created_at, updated_at, awaits_order
    )
    SELECT id, order_key, merchant, order_id, checkout_id, reference, buyer_email, buyer_locale, buyer_time_zone,
      ${now}, ${now}, ${awaitsOrder}
    FROM ${given} WHERE true
    ON CONFLICT DO UPDATE SET
      reference = coalesce(excluded.reference, reference),
      buyer_email = coalesce(excluded.buyer_email, buyer_email),
      buyer_locale = coalesce(excluded.buyer_locale, buyer_locale),
      buyer_time_zone = coalesce(excluded.buyer_time_zone, buyer_time_zone),
      awaits_order = awaits_order OR excluded.awaits_order,
      revision = revision + 1,
      updated_at = excluded.updated_at`;
}

function linkOrders(given: Sql): Sql[] {
  const matched = sql`(
    SELECT r.order_key AS key, r.reference, r.term FROM ${given} r
    UNION
    SELECT o.key, r.reference, r.term FROM ${given} r
      CROSS JOIN orders o ON o.merchant = r.merchant AND o.checkout_id = r.checkout_id
    UNION
    SELECT twin.order_key, r.reference, r.term FROM ${given} r
      CROSS JOIN registrations twin ON twin.merchant = r.merchant AND twin.checkout_id = r.checkout_id
  )`;
  return [
    sql`
      UPDATE orders
      SET registered = 1, reference = coalesce(${registered(sql`reference`, sql`orders`)}, reference), version = version + 1
      WHERE key IN (SELECT key FROM ${matched})`,
    sql`
      INSERT OR IGNORE INTO order_terms (term, order_key)
      SELECT m.term, o.key FROM ${matched} m CROSS JOIN orders o ON o.key = m.key AND +o.reference = m.reference
      WHERE m.term <> ''`,
  ];
}

function releaseHeld(given: Sql, now: number): Sql {
  return sql`
    UPDATE deliveries SET replay_at = ${now} WHERE ${HAS_BODY} AND position IN (
      SELECT d.position FROM ${given} r CROSS JOIN deliveries d INDEXED BY deliveries_by_order
        ON d.order_key = r.order_key AND d.outcome = 'held'
      UNION
      SELECT d.position FROM ${given} r CROSS JOIN deliveries d INDEXED BY deliveries_held_by_checkout
        ON d.merchant = r.merchant AND d.checkout_id = r.checkout_id AND d.outcome = 'held'
    )`;
}
