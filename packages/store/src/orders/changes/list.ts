import type { Alert, Change } from "@waybill/changes";
import { ALERTS_KEY, AlertFilters, ChangeFilters, type Page } from "@waybill/contracts";
import * as z from "zod";
import type { Bindings, ControlDatabase, OrderDatabase } from "../../bindings.ts";
import { positionsAfter, readMerged } from "../../lists/merge.ts";
import { cursorOf, Limit, toPage } from "../../lists/page.ts";
import { between, boundsOf, changeBoundsOf, timeWithin } from "../../lists/time-range.ts";
import { inEvery } from "../../routing/databases.ts";
import { databasesFor } from "../../routing/directory.ts";
import { allOf, sql } from "../../sql/statement.ts";
import { jsonOfChange, storedChange } from "./stored.ts";

/** A position in each database. One that it does not reach was opened later, and is read from its start. */
const feedCursor = cursorOf("changes", z.tuple([z.int()], z.int()));
const alertCursor = cursorOf("alerts", z.tuple([z.int()]));

export const ChangeQuery = ChangeFilters.extend({ after: feedCursor.schema, limit: Limit }).refine(
  ({ from, since }) => !from || since === undefined,
  { path: ["since"], message: "cannot go with from, since each says where to start" },
);
export type ChangeQuery = z.infer<typeof ChangeQuery>;

export const AlertQuery = AlertFilters.extend({ after: alertCursor.schema, limit: Limit });
export type AlertQuery = z.infer<typeof AlertQuery>;

/** A page of large changes ends early, so that it fits in a Worker's memory. */
const MAX_PAGE_BYTES = 8_000_000;

/**
 * The feed, oldest first. Each database gives out positions in commit order and never reuses one, so nothing can appear
 * behind a cursor.
 */
export async function listChanges(bindings: Bindings, query: ChangeQuery): Promise<{ data: Change[]; next: string }> {
  const after = query.after ?? (query.from ? await inEvery(bindings, lastPosition) : []);
  const databases = await databasesFor(bindings, query.order);
  const rows = await readMerged(databases, {
    limit: query.limit,
    read: (db, number) => readOldest(db, query, after[number] ?? 0, MAX_PAGE_BYTES / databases.length),
    compare: (a, b) => a.position - b.position || a.database - b.database,
  });

  const data: Change[] = [];
  let room = MAX_PAGE_BYTES;
  for (const { stored } of rows) {
    const json = jsonOfChange(stored);
    data.push(JSON.parse(json));
    room -= json.length;
    if (room <= 0) break;
  }
  return { data, next: feedCursor.encode(positionsAfter(after, rows.slice(0, data.length))) };
}

function readOldest(
  db: OrderDatabase,
  query: ChangeQuery,
  after: number,
  maxBytes: number,
): Promise<Array<{ position: number; stored: string }>> {
  const { order, reference, limit } = query;
  const { above, below } = changeBoundsOf(query);
  const rest = allOf(
    sql`position > max(${after}, ${above}) AND position < ${below} AND order_key <> ${ALERTS_KEY}`,
    timeWithin(sql`recorded_at`, query),
    reference && sql`order_key IN (SELECT key FROM orders WHERE reference = ${reference})`,
  );
  const candidates = order
    ? sql`INDEXED BY sqlite_autoindex_changes_1 WHERE ${rest} AND order_key = ${order} AND sequence > coalesce(
        (SELECT sequence FROM changes WHERE position = ${after} AND order_key = ${order}), 0) ORDER BY sequence`
    : sql`${reference ? sql`INDEXED BY sqlite_autoindex_changes_1` : sql``} WHERE ${rest} ORDER BY position`;
  return sql`
    SELECT position, ${storedChange(sql`changes`)} AS stored FROM changes WHERE position IN (
      SELECT position FROM (
        SELECT position, sum(size) OVER (ORDER BY position) - size AS bytes_before FROM (
          SELECT position, octet_length(body) + 2 * coalesce(length(packed), 0) AS size
          FROM changes ${candidates} LIMIT ${limit}
        )
      ) WHERE bytes_before < ${maxBytes}
    ) ORDER BY position`.all(db);
}

async function lastPosition(db: OrderDatabase): Promise<number> {
  const row = await sql`SELECT max(position) AS position FROM changes`.first<{ position: number | null }>(db);
  return row?.position ?? 0;
}

export interface ChangeHeading {
  sequence: number;
  type: string;
  delivery_id: string | null;
}

/** An order's latest changes, or its latest before a sequence number, without their bodies and oldest first. */
export async function listChangeHeadings(
  db: OrderDatabase,
  { order, before = Number.MAX_SAFE_INTEGER, limit }: { order: string; before?: number; limit: number },
): Promise<ChangeHeading[]> {
  const rows = await sql`SELECT sequence, type, delivery_id FROM changes
    WHERE order_key = ${order} AND sequence < ${before} ORDER BY sequence DESC LIMIT ${limit}`.all<ChangeHeading>(db);
  return rows.reverse();
}

const ALERTS_BY_TIME = sql`(SELECT sequence AS number, recorded_at AS time FROM changes WHERE order_key = ${ALERTS_KEY})`;

/** Newest first. */
export async function listAlerts(db: ControlDatabase, query: AlertQuery): Promise<Page<Alert>> {
  const { after, limit } = query;
  const rows = await sql`SELECT sequence, body FROM changes
    WHERE order_key = ${ALERTS_KEY} AND ${timeWithin(sql`recorded_at`, query)}
      AND ${between(sql`sequence`, boundsOf(ALERTS_BY_TIME, query), after?.[0])}
    ORDER BY sequence DESC LIMIT ${limit + 1}`.all<{ sequence: number; body: string }>(db);
  return toPage(
    rows,
    limit,
    ({ body }) => JSON.parse(body),
    ({ sequence }) => alertCursor.encode([sequence]),
  );
}
