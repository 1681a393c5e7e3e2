import { type DeliveryMessage, isDeliveryMessage } from "@waybill/contracts";
import type { OrderDatabase } from "../../bindings.ts";
import { allOf, listOf, type Sql, sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";
import { REWIND_DELIVERY_MARKS } from "../marks.ts";
import { BODY_COLUMNS, type BodyColumns, bodyInDatabase, deleteBodies, HAS_BODY } from "./bodies.ts";
import { ENVELOPE_COLUMNS, type EnvelopeColumns, envelopeOf } from "./envelopes.ts";

type StoredMessage = EnvelopeColumns & BodyColumns;

function toMessage(row: StoredMessage): DeliveryMessage {
  return { format: 1, envelope: envelopeOf(row), body: bodyInDatabase(row) };
}

/** A recorded delivery as the message it once was, or why there is none. */
export async function readStoredMessage(
  db: OrderDatabase,
  id: string,
): Promise<DeliveryMessage | "unknown" | "body_gone"> {
  const row = await sql`
    SELECT ${ENVELOPE_COLUMNS}, ${BODY_COLUMNS} FROM deliveries WHERE id = ${id}`.first<StoredMessage>(db);
  if (!row) return "unknown";
  return row.body_in === null ? "body_gone" : toMessage(row);
}

export interface DueReplays {
  messages: DeliveryMessage[];
  /** The ids of those whose row cannot be made into a message. */
  damaged: string[];
}

/**
 * Takes the deliveries that are due to be processed again, and puts each off until `retryAt`. Processing one clears
 * its mark, so whatever fails or is interrupted comes round again then.
 */
export async function takeDueReplays(
  db: OrderDatabase,
  now: number,
  retryAt: number,
  limit: number,
): Promise<DueReplays> {
  const rows = await sql`
    UPDATE deliveries SET replay_at = ${retryAt} WHERE position IN (
      SELECT position FROM deliveries WHERE replay_at <= ${now} ORDER BY replay_at, received_at LIMIT ${limit}
    )
    RETURNING ${ENVELOPE_COLUMNS}, ${BODY_COLUMNS}`.all<StoredMessage>(db);
  const due: DueReplays = { messages: [], damaged: [] };
  for (const row of rows) {
    const message = toMessageIfWhole(row);
    if (message) due.messages.push(message);
    else due.damaged.push(row.id);
  }
  return due;
}

function toMessageIfWhole(row: StoredMessage): DeliveryMessage | undefined {
  try {
    const message = toMessage(row);
    return isDeliveryMessage(message) ? message : undefined;
  } catch {
    return undefined;
  }
}

export async function postponeReplays(db: OrderDatabase, ids: string[], until: number): Promise<void> {
  await sql`UPDATE deliveries SET replay_at = ${until} WHERE id IN ${listOf(ids)} AND replay_at IS NOT NULL`.run(db);
}

/** For deliveries that a replay has recorded in another database. That one now answers for their bodies in R2. */
export async function deleteMovedDeliveries(db: OrderDatabase, ids: string[]): Promise<void> {
  const positions = sql`(SELECT position FROM deliveries WHERE id IN ${listOf(ids)})`;
  await transact(db, [
    deleteBodies(positions),
    sql`DELETE FROM deliveries WHERE position IN ${positions}`,
    REWIND_DELIVERY_MARKS,
  ]);
}

export function requeueById(db: OrderDatabase, ids: string[], now: number): Promise<number> {
  return sql`UPDATE deliveries SET replay_at = ${now} WHERE id IN ${listOf(ids)} AND ${HAS_BODY}`.run(db);
}

/** Marks every delivery with an outcome, of some merchants or of all, to be processed again. */
export function requeueByOutcome(outcome: string, merchants: string[] | undefined, now: number): Sql {
  const chosen = allOf(sql`outcome = ${outcome}`, merchants && sql`merchant IN ${listOf(merchants)}`);
  return sql`UPDATE deliveries SET replay_at = ${now} WHERE ${chosen} AND outcome <> 'applied' AND ${HAS_BODY}`;
}
