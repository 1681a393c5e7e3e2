import { clip, grandTotalOf, type OrderState, type OrderStatus } from "@waybill/changes";
import { type Order, withoutCheckoutKey } from "@waybill/ucp";
import type { Storage } from "../bindings.ts";
import { searchTerm } from "../search-term.ts";
import { type StateColumns, storeOrderState } from "../snapshots.ts";
import { jsonTable, LISTED } from "../sql/json-table.ts";
import { putInTrash, READERS_DONE_MS } from "../upkeep/trash.ts";

/** What Waybill knows about an order besides its snapshot. */
export interface OrderFacts {
  key: string;
  merchant: string;
  reference: string | null;
  status: OrderStatus;
  phase: "open" | "stalled" | "finished";
  registered: number;
  deleted: number;
  sequence: number;
  updated_at: number;
}

export interface OrderRow extends OrderFacts, StateColumns {
  version: number;
}

export const ORDER_ROW_COLUMNS = `key, merchant, reference, status, phase, registered, deleted, sequence, updated_at,
  version, history, snapshot_key, snapshot_size, snapshot`;

export const SELECT_ORDERS = `SELECT ${ORDER_ROW_COLUMNS} FROM orders WHERE key IN ${LISTED}`;

export interface OrderWrite {
  facts: OrderFacts;
  state: OrderState;
  /** The row and snapshot that it replaces, unless the order is new. */
  before: { row: OrderRow; order: Order } | undefined;
}

interface WrittenRow extends OrderRow {
  order_id: string;
  checkout_id: string | undefined;
  label: string | undefined;
  currency: string | undefined;
  total: number | undefined;
}

const ALWAYS_SET = ["status", "phase", "updated_at", "label", "currency", "total", "registered", "deleted"] as const;
const STATE = ["version", "sequence", "history", "snapshot_key", "snapshot_size", "snapshot"] as const;
const orderRows = jsonTable<WrittenRow>(
  "key",
  "merchant",
  "order_id",
  "checkout_id",
  "reference",
  ...ALWAYS_SET,
  ...STATE,
);

const UPSERT_ORDERS = `
  INSERT INTO orders (${orderRows.columns}, created_at) SELECT ${orderRows.columns}, ?2 FROM ${orderRows.sql} WHERE true
  ON CONFLICT (key) DO UPDATE SET ${[...ALWAYS_SET, ...STATE].map((name) => `${name} = excluded.${name}`).join(", ")}`;

/** SQLite rewrites the index of every column that an UPDATE names, so these two are set only when they differ. */
const links = jsonTable<WrittenRow>("key", "checkout_id", "reference");
const UPDATE_LINKS = `
  UPDATE orders SET checkout_id = link.checkout_id, reference = link.reference FROM ${links.sql} link WHERE orders.key = link.key`;

export interface Term {
  term: string;
  order_key: string;
}

const terms = jsonTable<Term>("term", "order_key");
const INSERT_TERMS = `INSERT OR IGNORE INTO order_terms (${terms.columns}) SELECT ${terms.columns} FROM ${terms.sql}`;

/** Puts large snapshots in R2 now, and gives the statements that make the orders current. */
export async function writeOrders(
  { DB: db, OBJECTS }: Storage,
  writes: OrderWrite[],
  now: number,
): Promise<D1PreparedStatement[]> {
  const rows: WrittenRow[] = [];
  const relinked: WrittenRow[] = [];
  for (const { facts, state, before } of writes) {
    const { order } = state;
    const version = (before?.row.version ?? 0) + 1;
    const row = {
      ...facts,
      ...(await storeOrderState(OBJECTS, facts.key, version, state)),
      version,
      order_id: order.id,
      checkout_id: order.checkout_id && withoutCheckoutKey(order.checkout_id),
      label: order.label && clip(order.label, 200),
      currency: order.currency,
      total: grandTotalOf(order.totals),
    };
    rows.push(row);
    if (before && (before.row.reference !== facts.reference || before.order.checkout_id !== order.checkout_id))
      relinked.push(row);
  }
  const replacedObjects = writes.filter(({ before }) => before?.row.snapshot_key).map(({ facts }) => facts.key);
  return [
    ...orderRows.bind(db, UPSERT_ORDERS, rows, now),
    ...links.bind(db, UPDATE_LINKS, relinked),
    ...terms.bind(db, INSERT_TERMS, writes.flatMap(newTermsOf)),
    ...putInTrash(db, "snapshots", replacedObjects, now + READERS_DONE_MS),
  ];
}

function newTermsOf({ facts, state, before }: OrderWrite): Term[] {
  const known = before && termsOf(before.order, before.row.reference);
  return [...termsOf(state.order, facts.reference)]
    .filter((term) => !known?.has(term))
    .map((term) => ({ term, order_key: facts.key }));
}

function termsOf(order: Order, reference: string | null): Set<string> {
  const trackingNumbers = new Set(order.fulfillment.events.map((event) => event.tracking_number));
  // People know gid://shopify/Order/1042 by its last part.
  const texts = [order.id, order.id.split("/").at(-1), order.label, reference, ...trackingNumbers];
  return new Set(texts.map((text) => searchTerm(text ?? "")).filter(Boolean));
}
