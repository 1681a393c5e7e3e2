import { eraseOrders, type Known } from "@waybill/store";
import type { Context } from "../context.ts";
import type { Delivery } from "./delivery.ts";

export const isErased = (known: Known): boolean => known.tombstone === "erased" || known.checkout_erased === 1;

/**
 * Erases the orders whose key was not known when they were to be erased: only their checkout was, or a name that has
 * since become an alias. That reaches their other deliveries too, which may name no checkout. True if there were any.
 */
export async function eraseLatecomers(context: Context, deliveries: Delivery[]): Promise<boolean> {
  const orders = deliveries.flatMap(({ keys: { order_key }, known, wasErasedAsSigned }) => {
    if (order_key === null || known.tombstone) return [];
    return known.checkout_erased || (wasErasedAsSigned && !known.registered) ? [order_key] : [];
  });
  if (orders.length === 0) return false;
  await eraseOrders(context.DB, orders, context.now());
  for (const order of new Set(orders)) context.log.info("order_erased", { order });
  return true;
}
