import type { Alert } from "@waybill/changes";
import type { Scope } from "../../bindings.ts";
import { addMerchants } from "../../control/merchants/add.ts";
import { isRefused } from "../../routing/admission.ts";
import { mainOf } from "../../routing/databases.ts";
import { numberOf } from "../../sql/numbered.ts";
import { listOf, sql } from "../../sql/statement.ts";
import { conflictIf, transact } from "../../sql/transaction.ts";
import { recordFailureAlert } from "../changes/failure-alert.ts";
import { recordChanges } from "../changes/record.ts";
import { scheduleLookups } from "../lookups.ts";
import { isAnyReserved } from "../merchants.ts";
import { type OrderWrite, writeOrders } from "../order-rows.ts";
import { type DueTimes, dueTimesOf, selectDueTimes } from "../outbox/due.ts";
import { HAS_BODY } from "./bodies.ts";
import { type DecidedDelivery, writeDeliveries } from "./delivery-rows.ts";
import { stampsDiffer } from "./known.ts";

/** Everything that one group of deliveries does to the database. */
export interface GroupWrite {
  decided: DecidedDelivery[];
  orders: OrderWrite[];
  alert: Alert | undefined;
  isReplay: boolean;
}

/** Commits a group in one transaction, and says when notifications are next due. Throws `ConflictError` on a race. */
export async function writeGroup(
  { DB, OBJECTS, bindings }: Scope,
  { decided, orders, alert, isReplay }: GroupWrite,
  now: number,
): Promise<DueTimes> {
  const changes = decided.flatMap(({ keys, changes }) => changes.map((change) => ({ change, deliveryId: keys.id })));
  const merchants = [...new Set(decided.map(({ keys }) => keys.merchant))];
  const newShops = decided.filter(({ known }) => known.orders === null).map(({ keys }) => keys.merchant);
  const newlyRegistered = orders
    .filter(({ header, before }) => header.registered && !before?.row.registered)
    .map(({ header }) => header.key);

  const shops = addMerchants(newShops, "any", now);
  const failures = alert && recordFailureAlert(alert, now);
  const isMain = numberOf(DB) === 0;
  // Both can be repeated, so they lose nothing by going first when they cannot share the transaction.
  if (!isMain) await transact(mainOf(bindings), [shops, failures]);

  const results = await transact(DB, [
    conflictIf(isRefused(bindings, DB), !isMain && isAnyReserved(merchants, now), ...stampsDiffer(decided)),
    shops,
    writeDeliveries(decided, isReplay, now),
    // An order that meets its registration by its checkout id releases those of its deliveries that named no checkout.
    newlyRegistered.length > 0 &&
      sql`
        UPDATE deliveries INDEXED BY deliveries_by_order SET replay_at = ${now}
        WHERE order_key IN ${listOf(newlyRegistered)} AND outcome = 'held' AND ${HAS_BODY}`,
    await writeOrders(OBJECTS, orders, now),
    recordChanges(changes, now),
    isMain && failures,
    scheduleLookups(decided.flatMap(({ lookup }) => lookup ?? [])),
    selectDueTimes(now),
  ]);
  return dueTimesOf(results.at(-1));
}
