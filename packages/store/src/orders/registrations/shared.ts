// An order and its checkout are placed apart when each was seen without the other. The checkout is then shared: its
// own database, its home, keeps the truth about its registrations and its tombstone, and the order's gets copies. A
// change at home marks the copy as due in the same transaction, so one that is interrupted is finished by the cron.
import { checkoutKeyOf } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { admission } from "../../routing/admission.ts";
import { numberOf } from "../../sql/numbered.ts";
import { withRows } from "../../sql/rows.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import { ConflictError, conflictIf, rowsOf, transact } from "../../sql/transaction.ts";
import { catchUpBuyer, findBuyerSubscriptions } from "../outbox/unaddressed.ts";
import { applyCopies, type Effects, effectsOf, NO_EFFECTS, type StoredRegistration } from "./apply.ts";
import type { Checkout } from "./match.ts";

export interface DueCopy extends Checkout {
  /** The one that gets it. */
  database: number;
}

const keyOf = ({ merchant, checkout_id }: Checkout): string => checkoutKeyOf(merchant, checkout_id);

/** Whether a database has had copies for this checkout, and so gets all later ones. */
export async function hasCopies(db: OrderDatabase, checkout: Checkout): Promise<boolean> {
  const row = await sql`
    SELECT 1 FROM shared_checkouts WHERE checkout_key = ${keyOf(checkout)} AND database = ${numberOf(db)}`.first(db);
  return row !== undefined;
}

export async function shareCheckouts(home: OrderDatabase, copies: DueCopy[]): Promise<void> {
  await transact(
    home,
    withRows(
      copies.map((copy) => ({ ...copy, key: keyOf(copy) })),
      ["key", "database", "merchant", "checkout_id"],
      (due) => sql`
        INSERT INTO shared_checkouts (checkout_key, database, version, merchant, checkout_id)
        SELECT key, database, 1, merchant, checkout_id FROM ${due} WHERE TRUE
        ON CONFLICT DO UPDATE SET version = version + 1, merchant = excluded.merchant, checkout_id = excluded.checkout_id`,
    ),
  );
}

/** The step that goes with a change at home. It returns each `DueCopy`. */
export function markCopiesDue(checkouts: Checkout[]): Sql[] {
  return withRows(
    checkouts.map((checkout) => ({ ...checkout, key: keyOf(checkout) })),
    ["key", "merchant", "checkout_id"],
    (changed) => sql`
      UPDATE shared_checkouts SET version = version + 1, merchant = c.merchant, checkout_id = c.checkout_id
      FROM ${changed} c WHERE checkout_key = c.key
      RETURNING database, merchant, checkout_id`,
  );
}

export function readDueCopies(home: OrderDatabase, after: [string, number], limit: number): Promise<DueCopy[]> {
  return sql`
    SELECT database, merchant, checkout_id FROM shared_checkouts INDEXED BY shared_checkouts_due
    WHERE checkout_id IS NOT NULL AND (checkout_key, database) > (${after[0]}, ${after[1]})
    ORDER BY checkout_key, database LIMIT ${limit}`.all(home);
}

/** The databases that have copies for any of these checkouts. */
export async function findSharers(home: OrderDatabase, checkouts: Checkout[]): Promise<number[]> {
  const rows = await sql`
    SELECT DISTINCT database FROM shared_checkouts WHERE checkout_key IN ${listOf(checkouts.map(keyOf))}
  `.all<{ database: number }>(home);
  return rows.map(({ database }) => database);
}

/** Copies what the home now has. A copy that a later one has overtaken does nothing. */
export async function copyCheckout(
  bindings: Bindings,
  { from, to }: Record<"from" | "to", OrderDatabase>,
  checkout: Checkout,
  now: number,
): Promise<Effects> {
  const { merchant, checkout_id } = checkout;
  const key = keyOf(checkout);
  const isShare = sql`(checkout_key = ${key} AND database = ${numberOf(to)})`;
  const [share, registrations] = await transact(from, [
    sql`
      SELECT version, (SELECT created_at FROM tombstones WHERE order_key = ${key}) AS erased_at
      FROM shared_checkouts WHERE ${isShare}`,
    sql`SELECT * FROM registrations WHERE merchant = ${merchant} AND checkout_id = ${checkout_id}`,
  ]);
  const { version = 0, erased_at = null } = rowsOf<{ version: number; erased_at: number | null }>(share)[0] ?? {};

  const effects = await transact(to, [
    admission(bindings, to),
    conflictIf(sql`EXISTS (SELECT 1 FROM shared_checkouts WHERE ${isShare} AND version >= ${version})`),
    sql`INSERT OR REPLACE INTO shared_checkouts (checkout_key, database, version) VALUES (${key}, ${numberOf(to)}, ${version})`,
    erased_at !== null && sql`INSERT OR IGNORE INTO tombstones VALUES (${key}, 'erased', ${erased_at})`,
    ...applyCopies(rowsOf<StoredRegistration>(registrations), now),
    ...catchUpBuyer({ ...checkout, order_id: null }, await findBuyerSubscriptions(to), now),
  ]).then(effectsOf, (error: unknown) => {
    if (error instanceof ConflictError) return NO_EFFECTS;
    throw error;
  });
  await sql`UPDATE shared_checkouts SET merchant = NULL, checkout_id = NULL WHERE ${isShare} AND version = ${version}`.run(
    from,
  );
  return effects;
}
