import { type OrderRow, SELECT_ORDERS } from "../orders/order-rows.ts";
import { registered, registrationsOf } from "../orders/registrations.ts";
import type { DeliveryOutcome } from "../outcomes.ts";
import { jsonTable } from "../sql/json-table.ts";
import { conflictIfAny, rowsOf, transact } from "../sql/transaction.ts";

/** The keys under which one delivery is looked up. The order's are null if its body does not give them. */
export interface Probe {
  id: string;
  signer: string;
  merchant: string;
  webhook_id: string | null;
  digest: string;
  order_key: string | null;
  order_id: string | null;
  checkout_id: string | null;
}

/** What the database knows that bears on one delivery. Flags are 0 or 1. */
export interface Precedent {
  /** The merchant that the signer stands for. If it is not the probe's, probe again. */
  merchant: string;
  /** The merchant's settings. `orders` is null for a merchant that has no row yet. */
  orders: "any" | "registered" | null;
  poll_minutes: number | null;
  /** Set if this very delivery has been recorded before. */
  outcome: DeliveryOutcome | null;
  first_sequence: number | null;
  last_sequence: number | null;
  /** Another delivery with this webhook id and this body was processed. */
  is_duplicate: number;
  /** Another delivery has this webhook id and a different body. */
  id_reused: number;
  /** Another delivery with this body was processed. */
  body_known: number;
  tombstone: "erased" | "expired" | null;
  registered: number;
  reference: string | null;
  /** Sums up everything above that another writer could change. */
  stamp: string;
}

const PROBE_COLUMNS = ["id", "signer", "merchant", "order_key", "order_id", "checkout_id"] as const;
const probes = jsonTable<Probe>(...PROBE_COLUMNS, "webhook_id", "digest");
const stampedProbes = jsonTable<Probe & { stamp: string }>(...PROBE_COLUMNS, "stamp");

const PROCESSED = "d.id <> p.id AND +d.outcome IN ('applied', 'unchanged', 'stale')";

const STAMP = `json_array(
  (SELECT position FROM deliveries WHERE id = p.id),
  (SELECT merchant FROM merchant_aliases WHERE alias = p.signer),
  coalesce((SELECT revision FROM merchants WHERE profile = p.merchant), 0),
  (SELECT version FROM orders WHERE key = p.order_key),
  (SELECT cause FROM tombstones WHERE order_key = p.order_key),
  (SELECT sum(revision) FROM ${registrationsOf("p")})
)`;

const sameWebhookId = (digestTest: string): string =>
  `EXISTS (SELECT 1 FROM deliveries d INDEXED BY deliveries_by_webhook_id
           WHERE d.merchant = p.merchant AND d.webhook_id = p.webhook_id AND ${digestTest})`;

const SELECT_PRECEDENTS = `
  SELECT
    coalesce((SELECT merchant FROM merchant_aliases WHERE alias = p.signer), p.signer) AS merchant,
    m.orders, m.poll_minutes, own.outcome, own.first_sequence, own.last_sequence,
    ${sameWebhookId(`d.digest = p.digest AND ${PROCESSED}`)} AS is_duplicate,
    ${sameWebhookId("d.digest < p.digest")} OR ${sameWebhookId("d.digest > p.digest")} AS id_reused,
    EXISTS (SELECT 1 FROM deliveries d WHERE d.order_key = p.order_key AND d.digest = p.digest AND ${PROCESSED})
      AS body_known,
    (SELECT cause FROM tombstones WHERE order_key = p.order_key) AS tombstone,
    EXISTS ${registrationsOf("p")} AS registered,
    ${registered("reference", "p")} AS reference,
    ${STAMP} AS stamp
  FROM ${probes.sql} p
  LEFT JOIN merchants m ON m.profile = p.merchant
  LEFT JOIN deliveries own ON own.id = p.id
  ORDER BY p.n`;

export interface BatchContext {
  /** One per probe, in the same order. */
  precedents: Precedent[];
  orders: OrderRow[];
}

/** Everything needed to decide a batch of deliveries, in one round trip. */
export async function readBatch(db: D1Database, batch: Probe[]): Promise<BatchContext> {
  const keys = [...new Set(batch.map((probe) => probe.order_key))];
  const [orders, ...precedents] = await transact(db, [
    db.prepare(SELECT_ORDERS).bind(JSON.stringify(keys)),
    ...probes.bind(db, SELECT_PRECEDENTS, batch),
  ]);
  return { precedents: rowsOf(...precedents), orders: rowsOf(orders) };
}

/** Fails the transaction if a delivery, order, tombstone, registration or merchant has changed since it was read. */
export function guardBatch(db: D1Database, batch: Array<Probe & { stamp: string }>): D1PreparedStatement[] {
  return stampedProbes.bind(db, conflictIfAny(`${stampedProbes.sql} p WHERE ${STAMP} <> p.stamp`), batch);
}
