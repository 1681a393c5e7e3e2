import { type ListedOrder, OrderFilters, orderKeyOf, type Page } from "@waybill/contracts";
import * as z from "zod";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { resolveMerchant } from "../control/merchants/aliases.ts";
import { withMerchantNames } from "../control/merchants/names.ts";
import { compareText, positionsAfter, readMerged } from "../lists/merge.ts";
import { cursorOf, Limit, toPage } from "../lists/page.ts";
import { between, boundsOf } from "../lists/time-range.ts";
import { hasSeveral, mainOf } from "../routing/databases.ts";
import { databasesFor } from "../routing/directory.ts";
import { allOf, type Sql, sql } from "../sql/statement.ts";
import { LISTED_COLUMNS, type ListedRow, passes, toListedOrder } from "./listed.ts";
import { searchDatabases } from "./search/everywhere.ts";

/**
 * Each way of listing orders follows its own index. Newest first, the numbers are a position in each database. Stalled
 * orders go by a time and a key. A search has its own use for all of it.
 */
const cursor = cursorOf("orders", z.tuple([z.int(), z.string(), z.string()], z.int()));

export const OrderQuery = OrderFilters.extend({ after: cursor.schema, limit: Limit });
export type OrderQuery = z.infer<typeof OrderQuery>;

const BY_TIME = sql`(SELECT position AS number, created_at AS time FROM orders)`;

/** Newest first. A search is sorted by the term that matched instead, since that is what its index gives. */
export async function listOrders(bindings: Bindings, query: OrderQuery): Promise<Page<ListedOrder>> {
  const databases = await databasesFor(bindings, await onlyKeyOf(bindings, query));
  const text = query.q?.trim();
  const { data, next } = await (text ? matching(bindings, databases, text, query) : newestFirst(databases, query));
  return { data: (await withMerchantNames(mainOf(bindings), data)).map(toListedOrder), next };
}

/** A list that can hold only one order should not need any database but that order's. */
async function onlyKeyOf(bindings: Bindings, { merchant, order_id }: OrderQuery): Promise<string | undefined> {
  if (!merchant || !order_id || !hasSeveral(bindings)) return undefined;
  return orderKeyOf(await resolveMerchant(mainOf(bindings), merchant), order_id);
}

async function newestFirst(databases: OrderDatabase[], query: OrderQuery): Promise<Page<ListedRow>> {
  const { after, stalled, limit } = query;
  const [first = 0, , , ...rest] = after ?? [];
  const positions = [first, ...rest];
  const time = stalled ? "updated_at" : "created_at";
  const rows = await readMerged(databases, {
    limit: limit + 1,
    read: (db, number) => readNewest(db, query, positions[number] || undefined),
    compare: (a, b) => b[time] - a[time] || compareText(b.key, a.key),
  });
  const cursorAfter = ({ updated_at, key }: ListedRow): string => {
    const [main, ...others] = stalled ? [updated_at] : positionsAfter(positions, rows.slice(0, limit));
    return cursor.encode([main, "", key, ...others]);
  };
  return toPage(rows, limit, ({ database: _database, ...row }) => row, cursorAfter);
}

function readNewest(db: OrderDatabase, query: OrderQuery, before: number | undefined): Promise<ListedRow[]> {
  const { after, stalled, limit } = query;
  const rest = stalled
    ? after && sql`(updated_at, key) < (${after[0]}, ${after[2]})`
    : between(sql`position`, boundsOf(BY_TIME, query), before);
  return sql`
    SELECT ${LISTED_COLUMNS} FROM orders ${narrowestIndex(query)} WHERE ${allOf(passes(query), rest)}
    ORDER BY ${stalled ? sql`updated_at DESC, key DESC` : sql`position DESC`} LIMIT ${limit + 1}`.all(db);
}

/** D1 keeps no statistics, so left alone it may walk a merchant's orders to find one reference. */
function narrowestIndex({ merchant, order_id, reference, status, stalled }: OrderQuery): Sql {
  if (order_id) return sql`INDEXED BY orders_by_order_id`;
  if (reference) return sql`INDEXED BY orders_by_reference`;
  if (stalled) return sql`INDEXED BY orders_by_phase`;
  if (merchant) return status ? sql`INDEXED BY orders_by_merchant_status` : sql`INDEXED BY orders_by_merchant`;
  return status ? sql`INDEXED BY orders_by_status` : sql``;
}

async function matching(
  bindings: Bindings,
  databases: OrderDatabase[],
  text: string,
  query: OrderQuery,
): Promise<Page<ListedRow>> {
  const { rows, next } = await searchDatabases(
    bindings,
    databases,
    { text, filters: query, limit: query.limit },
    query.after,
  );
  return { data: rows, next: next ? cursor.encode(next) : null };
}
