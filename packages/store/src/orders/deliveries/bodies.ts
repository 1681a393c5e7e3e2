// `deliveries.body_in` says where a body was put: `table` for `delivery_bodies`, `r2`, or `row` for the column `body`,
// which version 0.1 used. A body in the table expires without a write to its delivery, so ask `HAS_BODY`.
import type { Bindings } from "../../bindings.ts";
import { deflate, inflate } from "../../compression/deflate.ts";
import { BODY_DICTIONARY } from "../../compression/dictionaries.ts";
import { readBodyObject } from "../../objects/bodies.ts";
import { findInAny } from "../../routing/databases.ts";
import { withRows } from "../../sql/rows.ts";
import { type Sql, sql } from "../../sql/statement.ts";

/** Whether the body of a row of `deliveries` is still kept. */
export const HAS_BODY = sql`iif(
  body_in = 'table', EXISTS (SELECT 1 FROM delivery_bodies b WHERE b.position = deliveries.position), body_in IS NOT NULL
)`;

export const BODY_COLUMNS = sql`
  iif(${HAS_BODY}, body_in, NULL) AS body_in,
  hex(coalesce(body, (SELECT deflated FROM delivery_bodies b WHERE b.position = deliveries.position))) AS body_hex`;

export interface BodyColumns {
  /** Null once the body is gone. */
  body_in: "table" | "row" | "r2" | null;
  body_hex: string;
}

export function bodyInDatabase({ body_in, body_hex }: BodyColumns): Uint8Array | undefined {
  if (body_in === "table") return inflate(Uint8Array.fromHex(body_hex), BODY_DICTIONARY);
  return body_in === "row" ? Uint8Array.fromHex(body_hex) : undefined;
}

/** A delivery's bytes as they were received, or `undefined` if it is unknown or its body is no longer kept. */
export async function readDeliveryBody(bindings: Bindings, id: string): Promise<Uint8Array | undefined> {
  const query = sql`SELECT ${BODY_COLUMNS} FROM deliveries WHERE id = ${id}`;
  const row = await findInAny(bindings, (db) => query.first<BodyColumns>(db));
  if (!row) return undefined;
  return row.body_in === "r2" ? readBodyObject(bindings.OBJECTS, id) : bodyInDatabase(row);
}

/** For deliveries whose rows are written already. */
export function insertBodies(bodies: Array<{ id: string; body: Uint8Array }>): Sql[] {
  return withRows(
    bodies.map(({ id, body }) => ({ id, deflated: deflate(body, BODY_DICTIONARY).toHex() })),
    ["id", "deflated"],
    (added) => sql`
      INSERT OR REPLACE INTO delivery_bodies (position, deflated)
      SELECT d.position, unhex(added.deflated) FROM ${added} added CROSS JOIN deliveries d ON d.id = added.id`,
  );
}

/** `positions` is a subquery that gives the deliveries' positions. */
export function deleteBodies(positions: Sql): Sql {
  return sql`DELETE FROM delivery_bodies WHERE position IN ${positions}`;
}
