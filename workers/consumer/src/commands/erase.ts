import { WaybillError } from "@waybill/runtime";
import {
  deleteRegistrationsOfReference,
  emptyTrashStep,
  eraseOrders,
  findOrdersOfReference,
  traceOrder,
} from "@waybill/store";
import type { Context } from "../context.ts";

const ORDERS_PER_TRANSACTION = 50;

export async function eraseOrder(context: Context, key: string): Promise<void> {
  if (!(await traceOrder(context.DB, key))) throw new WaybillError("not_found", "No order has this key.");
  await erase(context, [key]);
}

export async function eraseReference(context: Context, reference: string): Promise<{ orders: number }> {
  const keys = await findOrdersOfReference(context.DB, reference);
  for (let start = 0; start < keys.length; start += ORDERS_PER_TRANSACTION) {
    if (!context.hasBudget())
      throw new WaybillError(
        "unavailable",
        `${start} of ${keys.length} orders are erased. Repeat the request for the rest.`,
      );
    await erase(context, keys.slice(start, start + ORDERS_PER_TRANSACTION));
  }
  await deleteRegistrationsOfReference(context.DB, reference);
  return { orders: keys.length };
}

/** D1 first, in one transaction that also lists what to delete from R2. If that part fails, the sweep finishes it. */
async function erase(context: Context, keys: string[]): Promise<void> {
  const now = context.now();
  await eraseOrders(context.DB, keys, now);
  for (const order of keys) context.log.info("order_erased", { order });
  let more = true;
  while (more && context.hasBudget()) more = await emptyTrashStep(context, now);
}
