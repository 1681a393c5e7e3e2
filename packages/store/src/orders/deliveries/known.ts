import type { DeliveryOutcome, OrderPolicy } from "@waybill/contracts";
import type { OrderDatabase } from "../../bindings.ts";
import { givenNameOf } from "../../control/merchants/names.ts";
import { withRows } from "../../sql/rows.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import { rowsOf, transact } from "../../sql/transaction.ts";
import { ORDER_ROW_COLUMNS, type OrderRow } from "../order-rows.ts";
import { registered, registrationsOf } from "../registrations/match.ts";

/** The keys under which one delivery is looked up. The order's are null if its body does not give them. */
export interface DeliveryKeys {
  id: string;
  signer: string;
  merchant: string;
  webhook_id: string | null;
  digest: string;
  order_key: string | null;
  order_id: string | null;
  checkout_id: string | null;
  checkout_key: string | null;
}

/** What the database knows that bears on one delivery. Flags are 0 or 1. */
export interface Known {
  /** The merchant that the signer stands for. If it is not the one in the keys, look again. */
  merchant: string;
  /** The merchant's settings. `orders` is null for a merchant that has no row yet. */
  orders: OrderPolicy | null;
  poll_minutes: number | null;
  /** For `nameFrom`. */
  given_name: string | null;
  /** Set if this very delivery has been recorded before. */
  outcome: DeliveryOutcome | null;
  first_sequence: number | null;
  last_sequence: number | null;
  /** Another delivery with this webhook id and this body was processed. */
  is_duplicate: number;
  /** Another delivery of the order has this webhook id and a different body. */
  id_reused: number;
  /** Another delivery with this body was processed. */
  body_known: number;
  tombstone: "erased" | "expired" | null;
  /** Its checkout has a tombstone, and no registration of its order id says that the order is someone else's. */
  checkout_erased: number;
  registered: number;
  /** The stored order's, or else its registrations'. */
  reference: string | null;
  /** Sums up everything above that another writer could change. */
  stamp: string;
}

const STAMPED_KEYS = ["id", "signer", "merchant", "order_key", "checkout_id", "checkout_key"] as const;

/** Each of some keys with all that another writer could change. The OFFSET has SQLite work each column out once. */
const withFacts = (keys: Sql): Sql => sql`(
  SELECT k.*, coalesce(a.merchant, k.signer) AS true_merchant, m.orders, m.poll_minutes, m.revision,
    own.position, own.outcome, own.first_sequence, own.last_sequence, o.version, o.reference,
    of_order.cause AS tombstone, of_checkout.cause AS checkout_tombstone,
    (SELECT sum(revision) FROM ${registrationsOf(sql`k`, sql`k.order_key`)}) AS registration_revisions
  FROM ${keys} k
  LEFT JOIN merchant_aliases a ON a.alias = k.signer
  LEFT JOIN merchants m ON m.profile = k.merchant
  LEFT JOIN deliveries own ON own.id = k.id
  LEFT JOIN orders o ON o.key = k.order_key
  LEFT JOIN tombstones of_order ON of_order.order_key = k.order_key
  LEFT JOIN tombstones of_checkout ON of_checkout.order_key = k.checkout_key
  LIMIT -1 OFFSET 0
)`;

/** For a row of `withFacts`. */
const STAMP = sql`json_array(
  position, nullif(true_merchant, merchant), coalesce(revision, 0), version, tombstone, checkout_tombstone,
  registration_revisions
)`;

/** One body always means one order of its merchant, so the order's key finds every copy, and no other merchant's. */
const SAME_BODY = sql`(
  SELECT webhook_id FROM deliveries d
  WHERE d.order_key = k.order_key AND d.digest = k.digest AND d.id <> k.id
    AND +d.outcome IN ('applied', 'unchanged', 'stale')
)`;

/** An order that is polled can have thousands of deliveries, and a warning is not worth reading them all. */
const OTHER_BODIES = sql`(SELECT webhook_id FROM deliveries WHERE order_key = k.order_key AND digest <> k.digest LIMIT 100)`;

/** Everything needed to decide a group, in one round trip. `known` is by delivery id. */
export async function readKnown(
  db: OrderDatabase,
  group: DeliveryKeys[],
): Promise<{ known: Map<string, Known>; orders: OrderRow[] }> {
  const orderKeys = [...new Set(group.map((keys) => keys.order_key))];
  const [orders, known] = await transact(db, [
    sql`SELECT ${ORDER_ROW_COLUMNS} FROM ${listOf(orderKeys)} listed CROSS JOIN orders ON key = listed.value`,
    withRows(
      group,
      [...STAMPED_KEYS, "webhook_id", "digest"],
      (keys) => sql`
        SELECT
          id, true_merchant AS merchant, orders, poll_minutes, outcome, first_sequence, last_sequence, tombstone,
          ${givenNameOf(sql`k.merchant`)} AS given_name,
          EXISTS (SELECT 1 FROM ${SAME_BODY} WHERE webhook_id = k.webhook_id) AS is_duplicate,
          EXISTS ${SAME_BODY} AS body_known,
          k.webhook_id IS NOT NULL AND EXISTS (SELECT 1 FROM ${OTHER_BODIES} WHERE webhook_id = k.webhook_id) AS id_reused,
          CASE WHEN checkout_tombstone IS NULL THEN 0
            ELSE NOT EXISTS (SELECT 1 FROM registrations WHERE order_key = k.order_key)
          END AS checkout_erased,
          registration_revisions IS NOT NULL AS registered,
          coalesce(reference, iif(registration_revisions, ${registered(sql`reference`, sql`k`, sql`k.order_key`)}, NULL))
            AS reference,
          ${STAMP} AS stamp
        FROM ${withFacts(keys)} k`,
    ),
  ]);
  return { known: new Map(rowsOf<Known & { id: string }>(known).map((row) => [row.id, row])), orders: rowsOf(orders) };
}

/** Conditions, of which one holds if a delivery, order, tombstone, registration or merchant has changed since it was read. */
export function stampsDiffer(group: Array<{ keys: DeliveryKeys; known: Known }>): Sql[] {
  return withRows(
    group.map(({ keys, known }) => ({ ...keys, stamp: known.stamp })),
    [...STAMPED_KEYS, "stamp"],
    (keys) => sql`EXISTS (SELECT 1 FROM ${withFacts(keys)} WHERE ${STAMP} <> stamp)`,
  );
}
