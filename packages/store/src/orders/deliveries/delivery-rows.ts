import type { Change } from "@waybill/changes";
import type { DeliveryMessage, DeliveryOutcome, Envelope } from "@waybill/contracts";
import type { Warning } from "@waybill/ucp";
import { putInTrash } from "../../objects/trash.ts";
import { withRows } from "../../sql/rows.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import type { Step } from "../../sql/transaction.ts";
import { countActivity } from "../activity.ts";
import type { Lookup } from "../lookups.ts";
import { deleteBodies, insertBodies } from "./bodies.ts";
import { countDeviations } from "./deviations.ts";
import { restOfEnvelope } from "./envelopes.ts";
import type { DeliveryKeys, Known } from "./known.ts";

/** What became of one delivery. */
export interface DecidedDelivery {
  message: DeliveryMessage;
  keys: DeliveryKeys;
  known: Known;
  outcome: DeliveryOutcome;
  reason: string | null;
  warnings: Warning[];
  changes: Change[];
  lookup?: Lookup | undefined;
}

/** Those that are optional are the ones that erasure takes away. */
export interface DeliveryRow {
  /** The next one, unless given. */
  position?: number;
  id: string;
  merchant: string;
  scheme: string;
  outcome: DeliveryOutcome;
  reason: string | null;
  order_key: string | null;
  received_at: number;
  processed_at: number;
  size: number;
  /** Each of these two as a value, or as its JSON. */
  warnings: Warning[] | string;
  envelope: Partial<Envelope> | string;
  webhook_id?: string | null;
  digest?: string;
  checkout_id?: string | null;
  first_sequence?: number | null;
  last_sequence?: number | null;
  replay_at?: number | null;
  body_in?: "table" | "r2" | null;
}

const COLUMNS = [
  ...(["position", "id", "merchant", "scheme", "webhook_id", "digest", "outcome", "reason", "warnings"] as const),
  ...(["order_key", "checkout_id", "first_sequence", "last_sequence", "replay_at", "received_at"] as const),
  ...(["processed_at", "size", "envelope", "body_in"] as const),
];

/** Records deliveries with their bodies, and counts them in the rollups unless they are replays. */
export function writeDeliveries(deliveries: DecidedDelivery[], isReplay: boolean, now: number): Step {
  const fresh = isReplay ? [] : deliveries;
  const replayed = deliveries.filter(({ known }) => known.outcome !== null).map(({ keys }) => keys.id);
  const bodies = deliveries.flatMap(({ keys: { id }, message: { body }, outcome }) =>
    body && outcome !== "erased" ? [{ id, body }] : [],
  );
  const erasedObjects = deliveries.filter(hasObjectToErase).map(({ keys }) => keys.id);
  const lags = fresh.map(({ outcome, message }) => ({ outcome, ms: Math.max(0, now - message.envelope.receivedAt) }));
  return [
    // A replay gives the delivery a new position, and its body must follow.
    replayed.length > 0 && deleteBodies(sql`(SELECT position FROM deliveries WHERE id IN ${listOf(replayed)})`),
    insertDeliveries(deliveries.map((delivery) => toRow(delivery, now))),
    insertBodies(bodies),
    putInTrash("body", erasedObjects, now),
    countDeviations(
      fresh.flatMap(({ keys: { merchant }, warnings }) => warnings.map((each) => ({ ...each, merchant }))),
      now,
    ),
    countActivity("delivery", lags, now),
  ];
}

export function insertDeliveries(rows: DeliveryRow[]): Sql[] {
  return withRows(
    rows,
    COLUMNS,
    (added) => sql`
      INSERT OR REPLACE INTO deliveries (
        position, id, merchant, scheme, webhook_id, digest, outcome, reason, warnings, order_key, checkout_id,
        first_sequence, last_sequence, replay_at, received_at, processed_at, size, envelope, body_in
      )
      SELECT
        position, id, merchant, scheme, webhook_id, digest, outcome, reason, warnings, order_key, checkout_id,
        first_sequence, last_sequence, replay_at, received_at, processed_at, size, envelope, body_in
      FROM ${added}`,
  );
}

export function hasObjectToErase({ outcome, message }: DecidedDelivery): boolean {
  return outcome === "erased" && !message.body;
}

function toRow(
  { message, keys, known, outcome, reason, warnings, changes }: DecidedDelivery,
  now: number,
): DeliveryRow {
  const { envelope, body } = message;
  const { id, merchant, order_key, webhook_id, digest, checkout_id } = keys;
  const { scheme, size, receivedAt: received_at } = envelope;
  const receipt = { id, merchant, scheme, outcome, reason, order_key, received_at, processed_at: now, size };
  if (outcome === "erased") return { ...receipt, warnings: [], envelope: {} };
  // A replay that finds nothing new does not undo the fact that the delivery was applied.
  const wasApplied = known.outcome === "applied";
  return {
    ...receipt,
    outcome: wasApplied ? "applied" : outcome,
    reason: wasApplied ? null : reason,
    webhook_id,
    digest,
    checkout_id,
    warnings,
    envelope: restOfEnvelope(envelope, keys),
    first_sequence: known.first_sequence ?? changes[0]?.data.sequence,
    last_sequence: changes.at(-1)?.data.sequence ?? known.last_sequence,
    replay_at: outcome === "failed" ? now : null,
    body_in: body ? "table" : "r2",
  };
}
