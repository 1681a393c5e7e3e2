import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import { DELIVERY_OUTCOMES } from "../outcomes.ts";
import { Instant, MerchantFilter, merchantNamed, OrderLabel, orderLabelOf, TextFilter } from "./fields.ts";
import { cursorOf, Limit, type Page, toPage } from "./page.ts";
import { allOf, type Sql, sql } from "./sql.ts";

export const DeliveryRecord = z
  .object({
    id: z.string(),
    merchant: z.string(),
    scheme: z.enum(["rfc9421", "jws", "shopify", "fetch"]),
    webhook_id: z.string().nullable(),
    outcome: z.enum(DELIVERY_OUTCOMES),
    reason: z.string().nullable(),
    warnings: z.array(z.string()),
    warning_details: z.array(z.object({ code: z.string(), content: z.string() })),
    order_key: z.string().nullable(),
    order_label: OrderLabel,
    first_sequence: z.int().nullable().describe("The first of the order's changes that this delivery brought."),
    last_sequence: z.int().nullable(),
    requeued: z.boolean().describe("It is waiting to be processed again."),
    size: z.int(),
    has_body: z.boolean().describe("False once the body has expired or been erased."),
    received_at: Instant,
    processed_at: Instant,
  })
  .meta({ id: "Delivery" });
export type DeliveryRecord = z.infer<typeof DeliveryRecord>;

const cursor = cursorOf("deliveries", z.tuple([z.int()]));

export const DeliveryQuery = z.object({
  merchant: MerchantFilter.optional(),
  outcome: z.enum(DELIVERY_OUTCOMES).optional(),
  order: TextFilter.optional().describe("An order's key."),
  after: cursor.schema,
  limit: Limit,
});
export type DeliveryQuery = z.infer<typeof DeliveryQuery>;

type Numbers = "position" | "requeued" | "has_body" | "received_at" | "processed_at";
type Row = Omit<DeliveryRecord, Numbers | "warnings" | "warning_details"> &
  Record<Numbers, number> & { warnings: string };

const COLUMNS = sql`position, id, merchant, scheme, webhook_id, outcome, reason, warnings, order_key,
  ${orderLabelOf(sql`order_key`)} AS order_label, first_sequence, last_sequence, replay_at IS NOT NULL AS requeued, size,
  body_in IS NOT NULL AS has_body, received_at, processed_at`;

function toDelivery({ position: _position, ...row }: Row): DeliveryRecord {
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

export async function getDelivery(db: D1Database, id: string): Promise<DeliveryRecord | undefined> {
  const row = await sql`SELECT ${COLUMNS} FROM deliveries WHERE id = ${id}`.first<Row>(db);
  return row && toDelivery(row);
}

/** The most recently processed first. */
export async function listDeliveries(db: D1Database, query: DeliveryQuery): Promise<Page<DeliveryRecord>> {
  const { merchant, outcome, order, after, limit } = query;
  const filters = allOf(
    merchant && sql`merchant = ${merchantNamed(merchant)}`,
    outcome && sql`outcome = ${outcome}`,
    outcome && outcome !== "applied" && sql`outcome <> 'applied'`,
    order && sql`order_key = ${order}`,
    after && sql`position < ${after[0]}`,
  );
  const rows = await sql`SELECT ${COLUMNS} FROM deliveries ${narrowestIndex(query)} WHERE ${filters}
    ORDER BY position DESC LIMIT ${limit + 1}`.all<Row>(db);
  return toPage(rows, limit, toDelivery, (row) => cursor.encode([row.position]));
}

/** `applied` has no index of its own: most deliveries have that outcome, so the newest are soon found. */
function narrowestIndex({ merchant, outcome, order }: DeliveryQuery): Sql {
  if (order) return sql`INDEXED BY deliveries_by_order`;
  if (!outcome || outcome === "applied") return merchant ? sql`INDEXED BY deliveries_by_merchant` : sql`NOT INDEXED`;
  return merchant ? sql`INDEXED BY deliveries_by_merchant_outcome` : sql`INDEXED BY deliveries_by_outcome`;
}
