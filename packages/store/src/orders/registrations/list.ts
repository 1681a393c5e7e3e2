import { orderKeyOf, type Page, RegistrationFilters, type RegistrationRecord } from "@waybill/contracts";
import { formatInstant, withoutCheckoutKey } from "@waybill/ucp";
import * as z from "zod";
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { merchantNamed, resolveMerchant } from "../../control/merchants/aliases.ts";
import { compareText, readMerged } from "../../lists/merge.ts";
import { cursorOf, Limit, toPage } from "../../lists/page.ts";
import { timeWithin } from "../../lists/time-range.ts";
import { databasesOf, mainOf } from "../../routing/databases.ts";
import { allOf, type Sql, sql } from "../../sql/statement.ts";

const cursor = cursorOf("registrations", z.tuple([z.int(), z.string()]));

export const RegistrationQuery = RegistrationFilters.extend({ after: cursor.schema, limit: Limit }).refine(
  ({ merchant, order_id, checkout_id }) => merchant || !(order_id || checkout_id),
  {
    path: ["merchant"],
    message: "is needed with order_id or checkout_id, which mean nothing without it",
  },
);
export type RegistrationQuery = z.infer<typeof RegistrationQuery>;

type Row = Omit<RegistrationRecord, "buyer" | "created_at" | "updated_at"> &
  Record<"buyer_email" | "buyer_locale" | "buyer_time_zone", string | null> &
  Record<"created_at" | "updated_at", number>;

const SELECT = sql`SELECT id, merchant, order_id, checkout_id, reference, buyer_email, buyer_locale,
  buyer_time_zone, created_at, updated_at FROM registrations`;

function toRegistration({
  buyer_email: email,
  buyer_locale: locale,
  buyer_time_zone: time_zone,
  ...row
}: Row): RegistrationRecord {
  return {
    ...row,
    buyer: email || locale || time_zone ? { email, locale, time_zone } : null,
    created_at: formatInstant(row.created_at),
    updated_at: formatInstant(row.updated_at),
  };
}

export async function getRegistration(db: OrderDatabase, id: string): Promise<RegistrationRecord | undefined> {
  const row = await sql`${SELECT} WHERE id = ${id}`.first<Row>(db);
  return row && toRegistration(row);
}

/** The most recently changed first. One that has a copy in another database is listed once. */
export async function listRegistrations(
  bindings: Bindings,
  query: RegistrationQuery,
): Promise<Page<RegistrationRecord>> {
  const { merchant, order_id } = query;
  const orderKey = merchant && order_id && orderKeyOf(await resolveMerchant(mainOf(bindings), merchant), order_id);
  const rows = await readMerged(databasesOf(bindings), {
    limit: query.limit + 1,
    read: (db) => readNewest(db, query, orderKey),
    compare: (a, b) => b.updated_at - a.updated_at || compareText(b.id, a.id),
  });
  return toPage(
    rows,
    query.limit,
    ({ database: _database, ...row }) => toRegistration(row),
    (row) => cursor.encode([row.updated_at, row.id]),
  );
}

function readNewest(db: OrderDatabase, query: RegistrationQuery, orderKey: string | undefined): Promise<Row[]> {
  const { merchant, checkout_id, reference, since, until, after, limit } = query;
  // Given two upper limits, SQLite might seek to the later and step to the other.
  const isPastUntil = after !== undefined && (until === undefined || after[0] < until);
  const filters = allOf(
    merchant && sql`merchant = ${merchantNamed(merchant)}`,
    orderKey && sql`order_key = ${orderKey}`,
    checkout_id && sql`checkout_id = ${withoutCheckoutKey(checkout_id)}`,
    reference && sql`reference = ${reference}`,
    timeWithin(sql`updated_at`, { since }),
    isPastUntil ? sql`(updated_at, id) < (${after[0]}, ${after[1]})` : timeWithin(sql`updated_at`, { until }),
  );
  return sql`${SELECT} INDEXED BY ${narrowestIndex(query)} WHERE ${filters}
    ORDER BY updated_at DESC, id DESC LIMIT ${limit + 1}`.all<Row>(db);
}

function narrowestIndex({ merchant, order_id, checkout_id, reference }: RegistrationQuery): Sql {
  if (order_id) return sql`registrations_by_order_key`;
  if (checkout_id) return sql`registrations_by_checkout`;
  if (reference) return sql`registrations_by_reference`;
  return merchant ? sql`registrations_by_merchant_time` : sql`registrations_by_time`;
}
