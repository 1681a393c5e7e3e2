import { type Change, publishFacts } from "@waybill/changes";
import { type Lookup, readSilentOrders, readSnapshot, writeStalls } from "@waybill/store";
import { formatInstant, isShopifyMerchant } from "@waybill/ucp";
import type { Context } from "../context.ts";
import { wakeDueSenders } from "../notifications/wake.ts";

const PAGE = 50;

/** Records `order.stalled` for a page of open orders with no news since `cutoff`, and has their merchants asked. */
export async function announceStalls(context: Context, cutoff: number): Promise<boolean> {
  const orders = await readSilentOrders(context.DB, cutoff, PAGE);
  if (orders.length === 0) return false;
  const now = context.now();
  const changes: Change[] = [];
  const lookups: Lookup[] = [];
  for (const row of orders) {
    const order = await readSnapshot(context.OBJECTS, row);
    changes.push(...publishFacts([{ type: "order.stalled", timestamp: formatInstant(now) }], { ...row, order }));
    if (isShopifyMerchant(row.merchant)) continue;
    lookups.push({ order_key: row.key, merchant: row.merchant, order_id: order.id, reason: "stalled", due_at: now });
  }
  await writeStalls(context.DB, { orders, changes, lookups }, now);
  await wakeDueSenders(context);
  return orders.length === PAGE;
}
