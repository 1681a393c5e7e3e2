import { type Assessment, assessOrder, awaitedEstimateOf, shipmentsOf } from "@waybill/changes";
import type { ListedOrder, OrderRecord } from "@waybill/contracts";
import { withTrueVersion } from "@waybill/ucp";
import type { Bindings } from "../bindings.ts";
import { withMerchantNames } from "../control/merchants/names.ts";
import { readOrderState, type StateColumns } from "../objects/snapshots.ts";
import { inGroups, mainOf } from "../routing/databases.ts";
import { databaseOfOrder, locate } from "../routing/directory.ts";
import { listOf, sql } from "../sql/statement.ts";
import { LISTED_COLUMNS, type ListedRow, toListedOrder } from "./listed.ts";

export interface AssessedOrder {
  record: OrderRecord;
  assessment: Assessment;
}

export async function getOrder(bindings: Bindings, key: string): Promise<OrderRecord | undefined> {
  return (await getAssessedOrder(bindings, key))?.record;
}

export async function getAssessedOrder(bindings: Bindings, key: string): Promise<AssessedOrder | undefined> {
  return (await getAssessedOrders(bindings, [key])).get(key);
}

/** Reading a snapshot from R2 can take seconds and megabytes, so one call reads no more than these. */
const MAX_LARGE_ORDERS = 3;

/** The orders that exist, by key, less any large ones beyond the first few. */
export async function getAssessedOrders(bindings: Bindings, keys: string[]): Promise<Map<string, AssessedOrder>> {
  const found = await inGroups(bindings, keys, await locate(bindings, keys), (db, own) =>
    sql`
      SELECT ${LISTED_COLUMNS}, history, snapshot, snapshot_key, snapshot_size FROM orders WHERE key IN ${listOf(own)}
    `.all<ListedRow & StateColumns>(db),
  );
  const rows = found.flat();
  const skipped = new Set(
    rows
      .filter((row) => row.snapshot === null)
      .slice(MAX_LARGE_ORDERS)
      .map(({ key }) => key),
  );

  const orders = new Map<string, AssessedOrder>();
  for (const { history, snapshot, snapshot_key, snapshot_size, ...row } of await withMerchantNames(
    mainOf(bindings),
    rows,
  )) {
    if (skipped.has(row.key)) continue;
    const state = await readOrderState(bindings.OBJECTS, { history, snapshot, snapshot_key, snapshot_size });
    // A snapshot may have been stored under a version older than its quantities.
    const order = withTrueVersion(state.order);
    const assessment = assessOrder(order, state.history);
    const listed: ListedOrder = toListedOrder(row);
    const record = {
      ...listed,
      estimate: awaitedEstimateOf(order, assessment) ?? null,
      shipments: shipmentsOf(assessment),
      order,
    };
    orders.set(row.key, { record, assessment });
  }
  return orders;
}

export async function readReferenceOf(bindings: Bindings, key: string): Promise<string | undefined> {
  const db = await databaseOfOrder(bindings, key);
  const row = await sql`SELECT reference FROM orders WHERE key = ${key}`.first<{ reference: string | null }>(db);
  return row?.reference ?? undefined;
}
