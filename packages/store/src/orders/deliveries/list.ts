import { DeliveryFilters, type DeliveryRecord, type Page } from "@waybill/contracts";
import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { merchantNamed } from "../../control/merchants/aliases.ts";
import { type From, positionsAfter, readMerged } from "../../lists/merge.ts";
import { cursorOf, Limit, toPage } from "../../lists/page.ts";
import { between, boundsOf, timeWithin } from "../../lists/time-range.ts";
import { findInAny } from "../../routing/databases.ts";
import { databasesFor } from "../../routing/directory.ts";
import { numberOf } from "../../sql/numbered.ts";
import { allOf, type Sql, sql } from "../../sql/statement.ts";
import { orderLabelOf } from "../label.ts";
import { HAS_BODY } from "./bodies.ts";

const cursor = cursorOf("deliveries", z.tuple([z.int()], z.int()));

export const DeliveryQuery = DeliveryFilters.extend({ after: cursor.schema, limit: Limit });
export type DeliveryQuery = z.infer<typeof DeliveryQuery>;

type Numbers = "position" | "requeued" | "has_body" | "received_at" | "processed_at";
type Row = Omit<DeliveryRecord, Numbers | "warnings" | "warning_details"> &
  Record<Numbers, number> & { warnings: string };

const COLUMNS = sql`position, id, merchant, scheme, webhook_id, outcome, reason, warnings, order_key,
  ${orderLabelOf(sql`order_key`)} AS order_label, first_sequence, last_sequence, replay_at IS NOT NULL AS requeued, size,
  ${HAS_BODY} AS has_body, received_at, processed_at`;

function toDelivery({ position: _position, database: _database, ...row }: Row & Partial<From<Row>>): DeliveryRecord {
  const details: DeliveryRecord["warning_details"] = JSON.parse(row.warnings);
  return {
    ...row,
    warnings: [...new Set(details.map(({ code }) => code))],
    warning_details: details,
    requeued: row.requeued === 1,
    has_body: row.has_body === 1,
    received_at: formatInstant(row.received_at),
    processed_at: formatInstant(row.processed_at),
  };
}

export async function getDelivery(bindings: Bindings, id: string): Promise<DeliveryRecord | undefined> {
  const row = await findInAny(bindings, (db) => sql`SELECT ${COLUMNS} FROM deliveries WHERE id = ${id}`.first<Row>(db));
  return row && toDelivery(row);
}

/** The number of the database that has recorded a delivery. */
export function locateDelivery(bindings: Bindings, id: string): Promise<number | undefined> {
  return findInAny(bindings, async (db) =>
    (await sql`SELECT 1 FROM deliveries WHERE id = ${id}`.first(db)) ? numberOf(db) : undefined,
  );
}

const BY_TIME = sql`(SELECT position AS number, processed_at AS time FROM deliveries)`;

/** The most recently processed first. */
export async function listDeliveries(bindings: Bindings, query: DeliveryQuery): Promise<Page<DeliveryRecord>> {
  const { order, after = [], limit } = query;
  const rows = await readMerged(await databasesFor(bindings, order), {
    limit: limit + 1,
    read: (db, number) => readNewest(db, query, after[number] || undefined),
    compare: (a, b) => b.processed_at - a.processed_at || a.database - b.database,
  });
  return toPage(rows, limit, toDelivery, () => cursor.encode(positionsAfter(after, rows.slice(0, limit))));
}

function readNewest(db: OrderDatabase, query: DeliveryQuery, before: number | undefined): Promise<Row[]> {
  const { merchant, outcome, order, limit } = query;
  const filters = allOf(
    merchant && sql`merchant = ${merchantNamed(merchant)}`,
    outcome && sql`outcome = ${outcome}`,
    outcome && outcome !== "applied" && sql`outcome <> 'applied'`,
    order && sql`order_key = ${order}`,
    timeWithin(sql`processed_at`, query),
    between(sql`position`, boundsOf(BY_TIME, query), before),
  );
  return sql`SELECT ${COLUMNS} FROM deliveries ${narrowestIndex(query)} WHERE ${filters}
    ORDER BY position DESC LIMIT ${limit + 1}`.all<Row>(db);
}

/** `applied` has no index of its own: most deliveries have that outcome, so the newest are soon found. */
function narrowestIndex({ merchant, outcome, order }: DeliveryQuery): Sql {
  if (order) return sql`INDEXED BY deliveries_by_order`;
  if (!outcome || outcome === "applied") return merchant ? sql`INDEXED BY deliveries_by_merchant` : sql`NOT INDEXED`;
  return merchant ? sql`INDEXED BY deliveries_by_merchant_outcome` : sql`INDEXED BY deliveries_by_outcome`;
}
