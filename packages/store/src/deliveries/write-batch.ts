import type { Alert } from "@waybill/changes";
import type { Warning } from "@waybill/ucp";
import { countActivity } from "../activity.ts";
import type { Storage } from "../bindings.ts";
import type { DeliveryMessage } from "../delivery-message.ts";
import { type OrderWrite, writeOrders } from "../orders/order-rows.ts";
import { type DueTimes, dueTimesOf, selectDueTimes } from "../outbox/lanes.ts";
import { type RecordedChange, recordAlert, recordChanges } from "../outbox/record-changes.ts";
import type { DeliveryOutcome } from "../outcomes.ts";
import { jsonTable, LISTED } from "../sql/json-table.ts";
import { transact } from "../sql/transaction.ts";
import { type Lookup, scheduleLookups } from "../upkeep/lookups.ts";
import { putInTrash } from "../upkeep/trash.ts";
import { guardBatch, type Probe } from "./read-batch.ts";

/** What became of one delivery. */
export interface DecidedDelivery {
  message: DeliveryMessage;
  probe: Probe & { stamp: string };
  outcome: DeliveryOutcome;
  reason: string | null;
  warnings: Warning[];
  /** The first and last of the order's changes that it brought. */
  sequences: [first: number, last: number] | undefined;
  /** The outcome that it had before, if this is a replay. */
  previous: DeliveryOutcome | null;
}

/** Everything that one batch of deliveries does to the database. */
export interface BatchWrite {
  deliveries: DecidedDelivery[];
  orders: OrderWrite[];
  changes: RecordedChange[];
  lookups: Lookup[];
  /** Shopify shops that are heard from for the first time. */
  newMerchants: string[];
  /** Orders that have just met their registration, and so release any of their deliveries that are still held. */
  newlyRegistered: string[];
  alert: Alert | undefined;
}

/** Commits a batch in one transaction, and says when notifications are next due. Throws `ConflictError` on a race. */
export async function writeBatch(storage: Storage, batch: BatchWrite, now: number): Promise<DueTimes> {
  const { DB: db } = storage;
  const { deliveries } = batch;
  const fresh = deliveries.filter(({ previous }) => previous === null);
  const withList = (sql: string, list: string[]): D1PreparedStatement[] =>
    list.length > 0 ? [db.prepare(sql).bind(JSON.stringify(list), now)] : [];

  const results = await transact(db, [
    ...guardBatch(
      db,
      deliveries.map(({ probe }) => probe),
    ),
    ...withList(ADD_MERCHANTS, batch.newMerchants),
    ...deliveryRows.bind(
      db,
      INSERT_DELIVERIES,
      deliveries.map((record) => toRow(record, now)),
    ),
    ...withList(RELEASE_HELD, batch.newlyRegistered),
    ...(await writeOrders(storage, batch.orders, now)),
    ...recordChanges(db, batch.changes, now),
    ...(batch.alert ? recordAlert(db, batch.alert, now) : []),
    ...scheduleLookups(db, batch.lookups),
    ...putInTrash(
      db,
      "body",
      deliveries.filter(hasObjectToErase).map(({ probe }) => probe.id),
      now,
    ),
    ...deviations.bind(db, COUNT_DEVIATIONS, fresh.flatMap(deviationsOf), now),
    ...countActivity(
      db,
      "delivery",
      fresh.map(({ outcome, message }) => ({ outcome, ms: Math.max(0, now - message.envelope.receivedAt) })),
      now,
    ),
    selectDueTimes(db, now),
  ]);
  return dueTimesOf(results.at(-1));
}

export function hasObjectToErase({ outcome, message }: DecidedDelivery): boolean {
  return outcome === "erased" && !message.body;
}

type DeliveryRow = ReturnType<typeof toRow>;

function toRow(
  { message: { envelope, body }, probe, outcome, reason, warnings, sequences }: DecidedDelivery,
  now: number,
) {
  const row = {
    id: envelope.id,
    merchant: probe.merchant,
    scheme: envelope.scheme,
    outcome,
    reason,
    order_key: probe.order_key,
    first_sequence: sequences?.[0],
    last_sequence: sequences?.[1],
    replay_at: outcome === "failed" ? now : null,
    received_at: envelope.receivedAt,
    processed_at: now,
    size: envelope.size,
  };
  if (outcome === "erased") {
    return {
      ...row,
      webhook_id: null,
      digest: null,
      checkout_id: null,
      warnings: [],
      envelope: {},
      body_in: null,
      body: null,
    };
  }
  const { webhook_id, digest, checkout_id } = probe;
  return {
    ...row,
    webhook_id,
    digest,
    checkout_id,
    warnings,
    envelope,
    body_in: body ? "row" : "r2",
    body: body?.toHex(),
  };
}

const deliveryRows = jsonTable<DeliveryRow>(
  ...([
    "id",
    "merchant",
    "scheme",
    "webhook_id",
    "digest",
    "outcome",
    "reason",
    "warnings",
    "order_key",
    "checkout_id",
  ] as const),
  ...([
    "first_sequence",
    "last_sequence",
    "replay_at",
    "received_at",
    "processed_at",
    "size",
    "envelope",
    "body_in",
    "body",
  ] as const),
);

const INSERT_DELIVERIES = `
  INSERT OR REPLACE INTO deliveries (${deliveryRows.columns})
  SELECT ${deliveryRows.columnsWith({ body: "unhex(body)" })} FROM ${deliveryRows.sql}`;

const ADD_MERCHANTS = "INSERT OR IGNORE INTO merchants (profile, created_at) SELECT value, ?2 FROM json_each(?1)";

const RELEASE_HELD = `
  UPDATE deliveries INDEXED BY deliveries_by_order SET replay_at = ?2
  WHERE order_key IN ${LISTED} AND outcome = 'held' AND body_in IS NOT NULL`;

type Deviation = Warning & { merchant: string };

const deviations = jsonTable<Deviation>("merchant", "code", "content");

const deviationsOf = ({ probe: { merchant }, warnings }: DecidedDelivery): Deviation[] =>
  warnings.map((warning) => ({ merchant, ...warning }));

const COUNT_DEVIATIONS = `
  INSERT INTO deviations (merchant, code, count, content, last_at)
  SELECT merchant, code, count(*), content, ?2 FROM ${deviations.sql} GROUP BY merchant, code
  ON CONFLICT DO UPDATE SET count = count + excluded.count, content = excluded.content, last_at = excluded.last_at`;
