// The directory says in which database an order or a checkout is. An entry never changes, so no order ever moves. What
// the main database held before there were several has no entry until it is next written to, and counts as placed there.
import { checkoutKeyOf } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { merchantNamed } from "../control/merchants/aliases.ts";
import { LAST_RESTORE } from "../sql/restoring.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import { admission } from "./admission.ts";
import { databaseAt, databasesOf, hasSeveral, mainOf } from "./databases.ts";
import { OPEN_DATABASES, type OpenDatabase } from "./open.ts";

/** An order, a checkout, or an order with its checkout. */
export interface Subject {
  merchant: string;
  order_key: string | null;
  checkout_id: string | null;
  /** Saves hashing it again. */
  checkout_key?: string | null;
}

/** The databases of a subject's order and checkout. Null for what it does not name, or what has not been placed. */
export interface Placement {
  order: number | null;
  checkout: number | null;
}

export interface Listing extends Placement {
  subject: Subject;
  /** The merchant that the subject's stands for. If it is another, the keys are of no use: look again. */
  merchant: string;
  /** Everything that the subject names has an entry, so it may be written to. */
  isEntered: boolean;
}

const entryOf = (key: Sql): Sql => sql`(SELECT database FROM placements WHERE hash = unhex(substr(${key}, 5)))`;

const MAIN_HAS_ORDER = sql`(
  EXISTS (SELECT 1 FROM orders WHERE key = s.order_key) OR EXISTS (SELECT 1 FROM deliveries WHERE order_key = s.order_key)
  OR EXISTS (SELECT 1 FROM registrations WHERE order_key = s.order_key)
  OR EXISTS (SELECT 1 FROM tombstones WHERE order_key = s.order_key)
)`;

const MAIN_HAS_CHECKOUT = sql`(
  EXISTS (SELECT 1 FROM orders WHERE merchant = s.merchant AND checkout_id = s.checkout_id)
  OR EXISTS (SELECT 1 FROM registrations WHERE merchant = s.merchant AND checkout_id = s.checkout_id)
  OR EXISTS (
    SELECT 1 FROM deliveries INDEXED BY deliveries_held_by_checkout
    WHERE merchant = s.merchant AND checkout_id = s.checkout_id AND outcome = 'held'
  )
  OR EXISTS (SELECT 1 FROM tombstones WHERE order_key = s.checkout_key)
)`;

/** In the main database, without an entry. */
const UNENTERED = -1;

const checkoutKeyIn = ({ merchant, checkout_id, checkout_key }: Subject): string | null =>
  checkout_id === null ? null : (checkout_key ?? checkoutKeyOf(merchant, checkout_id));

/**
 * Where some subjects are, in their order, and which databases are open, all as of one moment.
 *
 * @throws {DatabaseOutage} if more are open than are bound, or during a restore.
 */
export async function readDirectory(
  bindings: Bindings,
  subjects: Subject[],
): Promise<{ listings: Listing[]; open: OpenDatabase[] }> {
  const main = mainOf(bindings);
  const [, restored, found, databases] = await transact(main, [
    admission(bindings, main),
    sql`SELECT ${LAST_RESTORE} AS id`,
    withRows(
      subjects.map((subject) => ({ ...subject, checkout_key: checkoutKeyIn(subject) })),
      ["merchant", "order_key", "checkout_id", "checkout_key"],
      (listed) => sql`
        SELECT ${merchantNamed(sql`s.merchant`)} AS merchant,
          coalesce(${entryOf(sql`s.order_key`)}, iif(${MAIN_HAS_ORDER}, ${UNENTERED}, NULL)) AS "order",
          coalesce(${entryOf(sql`s.checkout_key`)}, iif(${MAIN_HAS_CHECKOUT}, ${UNENTERED}, NULL)) AS checkout
        FROM ${listed} s ORDER BY n`,
    ),
    OPEN_DATABASES,
  ]);
  const open = rowsOf<OpenDatabase>(databases);
  if (bindings.era) bindings.era.routedAfter ??= rowsOf<{ id: string | null }>(restored)[0]?.id ?? "";

  const isEntered = (name: string | null, at: number | null): boolean => name === null || (at ?? UNENTERED) >= 0;
  const listings = rowsOf<Placement & { merchant: string }>(found).map(({ merchant, order, checkout }, index) => {
    const subject = subjects[index] as Subject;
    return {
      subject,
      merchant,
      order: order === UNENTERED ? 0 : order,
      checkout: checkout === UNENTERED ? 0 : checkout,
      isEntered: isEntered(subject.order_key, order) && isEntered(subject.checkout_id, checkout),
    };
  });
  return { listings, open };
}

/**
 * Makes the entries that these lack. An order goes where its checkout is, a checkout where its order is, and the rest
 * to `vacant`. Of two writers that place one key the first wins, and both are told the same.
 */
export async function enterInDirectory(bindings: Bindings, listings: Listing[], vacant: number): Promise<Listing[]> {
  const wanted = new Map<string, number>();
  const isAnchored = ({ order, checkout }: Listing): number => Number((order ?? checkout) !== null);
  const lacking = listings.filter(({ isEntered }) => !isEntered).toSorted((a, b) => isAnchored(b) - isAnchored(a));
  for (const { subject, ...placed } of lacking) {
    const [orderKey, checkoutKey] = [subject.order_key, checkoutKeyIn(subject)];
    const order = placed.order ?? wanted.get(orderKey ?? "");
    const checkout = placed.checkout ?? wanted.get(checkoutKey ?? "");
    if (orderKey) wanted.set(orderKey, order ?? checkout ?? vacant);
    if (checkoutKey) wanted.set(checkoutKey, checkout ?? order ?? vacant);
  }
  if (wanted.size === 0) return listings;

  const entered = await enterKeys(bindings, wanted);
  return listings.map((listing) => ({
    ...listing,
    order: entered.get(listing.subject.order_key) ?? listing.order,
    checkout: entered.get(checkoutKeyIn(listing.subject)) ?? listing.checkout,
    isEntered: true,
  }));
}

/** Gives each key the database that is wanted for it, unless it has one, and says which each now has. */
export async function enterKeys(bindings: Bindings, wanted: Map<string, number>): Promise<Map<string | null, number>> {
  const main = mainOf(bindings);
  const [, , entries] = await transact(main, [
    admission(bindings, main),
    withRows(
      [...wanted].map(([key, database]) => ({ key, database })),
      ["key", "database"],
      (added) => sql`INSERT OR IGNORE INTO placements SELECT unhex(substr(key, 5)), database FROM ${added}`,
    ),
    selectEntries([...wanted.keys()]),
  ]);
  return byKey(rowsOf(entries));
}

/** Only for a restore, which may find an order where the directory does not have it. */
export const correctEntries = (keys: string[], database: number): Sql =>
  sql`UPDATE placements SET database = ${database} WHERE hash IN (SELECT unhex(substr(value, 5)) FROM ${listOf(keys)})`;

const selectEntries = (keys: string[]): Sql =>
  sql`SELECT value AS key, coalesce(${entryOf(sql`value`)}, 0) AS database FROM ${listOf(keys)}`;

const byKey = (entries: Array<{ key: string; database: number }>): Map<string | null, number> =>
  new Map(entries.map(({ key, database }) => [key, database]));

/** Where to look for each of these orders or checkouts, by key. With one database this costs no query. */
export async function locate(bindings: Bindings, keys: string[]): Promise<(key: string) => number> {
  if (!hasSeveral(bindings) || keys.length === 0) return () => 0;
  const entries = byKey(await selectEntries(keys).all(mainOf(bindings)));
  return (key) => entries.get(key) ?? 0;
}

export async function databaseOfOrder(bindings: Bindings, key: string): Promise<OrderDatabase> {
  return databaseAt(bindings, (await locate(bindings, [key]))(key));
}

/** The databases that a list needs: only the order's own, if it is narrowed to one. */
export async function databasesFor(bindings: Bindings, orderKey: string | undefined): Promise<OrderDatabase[]> {
  return orderKey ? [await databaseOfOrder(bindings, orderKey)] : databasesOf(bindings);
}
