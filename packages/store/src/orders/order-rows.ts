import { type Assessment, clip, grandTotalOf, type OrderState, type OrderStatus } from "@waybill/changes";
import type { OrderPhase } from "@waybill/contracts";
import { type Order, withoutCheckoutKey } from "@waybill/ucp";
import { type StateColumns, storeOrderState } from "../objects/snapshots.ts";
import { putInTrash, READERS_DONE_MS } from "../objects/trash.ts";
import { withRows } from "../sql/rows.ts";
import { assignmentsOf, type Sql, sql } from "../sql/statement.ts";
import type { Step } from "../sql/transaction.ts";
import { SNAPSHOT_TO_UNPACK } from "./packed-snapshot.ts";
import { packShipments } from "./shipments.ts";
import { addTerms, insertTerms, type Term, termsGained } from "./terms.ts";

/** What Waybill knows about an order besides its snapshot. */
export interface OrderHeader {
  key: string;
  merchant: string;
  reference: string | null;
  status: OrderStatus;
  phase: OrderPhase;
  registered: number;
  deleted: number;
  sequence: number;
  updated_at: number;
}

export interface OrderRow extends OrderHeader, StateColumns {
  version: number;
  checkout_id: string | null;
  terms: string | null;
}

export const ORDER_ROW_COLUMNS = sql`key, merchant, reference, status, phase, registered, deleted, sequence, updated_at,
  version, checkout_id, terms, history, snapshot_key, snapshot_size, ${SNAPSHOT_TO_UNPACK} AS snapshot`;

export interface OrderWrite {
  header: OrderHeader;
  state: OrderState;
  assessment: Assessment;
  /** The row and snapshot that it replaces, unless the order is new. */
  before: { row: OrderRow; order: Order } | undefined;
}

interface WrittenRow extends OrderRow {
  order_id: string;
  label: string | undefined;
  currency: string | undefined;
  total: number | undefined;
  shipments: string;
  added: Term[];
  changed: Array<(typeof INDEXED)[number]>;
}

const COLUMNS = [
  ...([
    "key",
    "merchant",
    "order_id",
    "checkout_id",
    "label",
    "reference",
    "status",
    "phase",
    "currency",
    "total",
  ] as const),
  ...(["registered", "deleted", "version", "sequence", "updated_at", "shipments", "terms"] as const),
  ...(["history", "snapshot_key", "snapshot_size", "snapshot"] as const),
];

/** SQLite rewrites the index of every column that an UPDATE names, so these are named only when they differ. */
const INDEXED = ["status", "reference", "checkout_id"] as const;

/** Puts large snapshots in R2 now, and gives the statements that make the orders current. */
export async function writeOrders(objects: R2Bucket, writes: OrderWrite[], now: number): Promise<Step> {
  const rows: WrittenRow[] = [];
  for (const write of writes) rows.push(await toRow(objects, write));
  const alike = Map.groupBy(rows, ({ changed }) => changed.join());
  const replacedObjects = writes.filter(({ before }) => before?.row.snapshot_key).map(({ header }) => header.key);
  return [
    [...alike.values()].map((same) =>
      withRows(same, COLUMNS, (written) => upsert(written, same[0]?.changed ?? [], now)),
    ),
    insertTerms(rows.flatMap(({ added }) => added)),
    putInTrash("snapshots", replacedObjects, now + READERS_DONE_MS),
  ];
}

async function toRow(objects: R2Bucket, { header, state, assessment, before }: OrderWrite): Promise<WrittenRow> {
  const { order } = state;
  const version = (before?.row.version ?? 0) + 1;
  const stored = await storeOrderState(objects, header.key, version, state);
  const gained = termsGained(
    { order, reference: header.reference },
    before && { order: before.order, reference: before.row.reference },
  );
  const row = {
    ...header,
    ...stored,
    ...addTerms(header.key, before?.row.terms ?? null, gained),
    version,
    order_id: order.id,
    checkout_id: order.checkout_id === undefined ? null : withoutCheckoutKey(order.checkout_id),
    label: order.label && clip(order.label, 200),
    currency: order.currency,
    total: grandTotalOf(order.totals),
    shipments: packShipments(assessment),
  };
  return { ...row, changed: INDEXED.filter((name) => before && before.row[name] !== row[name]) };
}

function upsert(written: Sql, changed: WrittenRow["changed"], now: number): Sql {
  const ifChanged = (name: (typeof INDEXED)[number], value: Sql): Sql | undefined =>
    changed.includes(name) ? value : undefined;
  const assignments = assignmentsOf({
    version: sql`excluded.version`,
    status: ifChanged("status", sql`excluded.status`),
    reference: ifChanged("reference", sql`excluded.reference`),
    checkout_id: ifChanged("checkout_id", sql`excluded.checkout_id`),
  }) as Sql;
  return sql`
    INSERT INTO orders (
      key, merchant, order_id, checkout_id, label, reference, status, phase, currency, total, registered, deleted,
      version, sequence, created_at, updated_at, shipments, terms, history, snapshot_key, snapshot_size, snapshot
    )
    SELECT
      key, merchant, order_id, checkout_id, label, reference, status, phase, currency, total, registered, deleted,
      version, sequence, ${now}, updated_at, shipments, terms, history, snapshot_key, snapshot_size, snapshot
    FROM ${written} WHERE true
    ON CONFLICT (key) DO UPDATE SET ${assignments},
      label = excluded.label, phase = excluded.phase, currency = excluded.currency, total = excluded.total,
      registered = excluded.registered, deleted = excluded.deleted, sequence = excluded.sequence,
      updated_at = excluded.updated_at, history = excluded.history, snapshot_key = excluded.snapshot_key,
      snapshot_size = excluded.snapshot_size, snapshot = excluded.snapshot, shipments = excluded.shipments,
      terms = excluded.terms`;
}
