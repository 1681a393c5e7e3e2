import { BODY_COLUMNS, type BodyColumns, bodyInRow } from "../delivery-body.ts";
import type { DeliveryMessage } from "../delivery-message.ts";
import { LISTED } from "../sql/json-table.ts";

interface StoredMessage extends BodyColumns {
  envelope: string;
}

function toMessage(row: StoredMessage): DeliveryMessage {
  return { format: 1, envelope: JSON.parse(row.envelope), body: bodyInRow(row) };
}

/** A recorded delivery as the message it once was, or why there is none. */
export async function readStoredMessage(
  db: D1Database,
  id: string,
): Promise<DeliveryMessage | "unknown" | "body_gone"> {
  const row = await db
    .prepare(`SELECT envelope, ${BODY_COLUMNS} FROM deliveries WHERE id = ?`)
    .bind(id)
    .first<StoredMessage>();
  if (!row) return "unknown";
  return row.body_in === null ? "body_gone" : toMessage(row);
}

const TAKE_DUE = `
  UPDATE deliveries SET replay_at = ?2
  WHERE position IN (SELECT position FROM deliveries WHERE replay_at <= ?1 ORDER BY replay_at, received_at LIMIT ?3)
  RETURNING envelope, ${BODY_COLUMNS}`;

/**
 * Takes the deliveries that are due to be processed again, and puts each off until `retryAt`. Processing one clears
 * its mark, so whatever fails or is interrupted comes round again then.
 */
export async function takeDueReplays(
  db: D1Database,
  now: number,
  retryAt: number,
  limit: number,
): Promise<DeliveryMessage[]> {
  const { results } = await db.prepare(TAKE_DUE).bind(now, retryAt, limit).all<StoredMessage>();
  return results.map(toMessage);
}

export async function postponeReplays(db: D1Database, ids: string[], until: number): Promise<void> {
  const sql = `UPDATE deliveries SET replay_at = ?2 WHERE id IN ${LISTED} AND replay_at IS NOT NULL`;
  await db.prepare(sql).bind(JSON.stringify(ids), until).run();
}

export async function requeueById(db: D1Database, ids: string[], now: number): Promise<number> {
  const sql = `UPDATE deliveries SET replay_at = ?2 WHERE id IN ${LISTED} AND body_in IS NOT NULL`;
  return (await db.prepare(sql).bind(JSON.stringify(ids), now).run()).meta.changes;
}

/** Marks every delivery with an outcome, of one merchant or of all, to be processed again. */
export function requeueByOutcome(
  db: D1Database,
  outcome: string,
  merchant: string | undefined,
  now: number,
): D1PreparedStatement {
  const sql = "UPDATE deliveries SET replay_at = ? WHERE outcome = ? AND outcome <> 'applied' AND body_in IS NOT NULL";
  return merchant
    ? db.prepare(`${sql} AND merchant = ?`).bind(now, outcome, merchant)
    : db.prepare(sql).bind(now, outcome);
}
