import { orderKeyOf } from "@waybill/contracts";
import {
  type DueCopy,
  type Effects,
  FIRST_LOOKUP_MS,
  type Forgetting,
  findCheckoutsOf,
  forgetBuyer,
  forgetCheckoutBuyer,
  hasSeveral,
  isCheckoutBuried,
  type Placement,
  type Registration,
  saveRegistration,
  scheduleLookupsIn,
  traceOrder,
} from "@waybill/store";
import { isShopifyMerchant } from "@waybill/ucp";
import type { Context } from "./context.ts";
import { joinCheckout, makeCopy } from "./databases/checkouts.ts";
import { byHome, catchUp, databaseOf, place } from "./databases/placement.ts";
import { startOnDueDeliveries } from "./deliveries/replay-due.ts";
import { wakeDueSenders } from "./notifications/wake.ts";

export type Stored = { database: number; released: number } | { buried: "checkout" | "order" };

/** Stores a registration wherever its order and its checkout are. One that fails halfway can be repeated. */
export async function storeRegistration(
  context: Context,
  registration: Registration,
  forgetting?: Forgetting,
): Promise<Stored> {
  const { merchant, order_id, checkout_id } = registration;
  const order_key = order_id === null ? null : orderKeyOf(merchant, order_id);
  const { placements, open } = await place(context, [{ merchant, order_key, checkout_id }]);
  const placement = placements[0] as Placement;
  const own = context.in(databaseOf(placement));
  const home = context.in(placement.checkout ?? own.database);
  for (const there of new Set([own, home])) await catchUp(there, open);

  if (checkout_id !== null) {
    await joinCheckout(own, home, { merchant, checkout_id });
    if (await isCheckoutBuried(own.DB, { merchant, order_id, checkout_id })) return { buried: "checkout" };
  }
  if (order_key !== null && (await traceOrder(own.DB, order_key)) === "buried") return { buried: "order" };

  const now = context.now();
  const isAwaited = order_key !== null && order_id !== null && !isShopifyMerchant(merchant);
  const saved = await saveRegistration(home, { registration, awaitsOrder: isAwaited && own === home, forgetting }, now);
  let released = await actOn(home, saved);
  for (const copy of saved.dueCopies) released += await actOn(context.in(copy.database), await makeCopy(home, copy));
  // The cron would not find it: the home cannot tell whether the order has come, and a copy may arrive late.
  if (isAwaited && own !== home) {
    const due_at = now + FIRST_LOOKUP_MS;
    await scheduleLookupsIn(own.DB, [{ order_key, merchant, order_id, reason: "awaited", due_at }]);
  }
  if (forgetting && hasSeveral(context.bindings)) await forgetElsewhere(own, registration, forgetting);
  return { database: home.database, released };
}

/** The registration is committed, and the cron does either of these if it fails. */
async function actOn(there: Context, { released, reopened }: Effects): Promise<number> {
  if (reopened > 0) await wakeDueSenders(there).catch((error: unknown) => there.log.error("sender_not_woken", error));
  if (released > 0) await startOnDueDeliveries(there);
  return released;
}

/** The buyer may also be in the registrations of a checkout whose home is another database, and of its other orders. */
async function forgetElsewhere(own: Context, registration: Registration, what: Forgetting): Promise<void> {
  for (const [home, checkouts] of await byHome(own, await findCheckoutsOf(own.DB, registration))) {
    const copies: DueCopy[] = [];
    for (const checkout of checkouts) copies.push(...(await forgetCheckoutBuyer(home.DB, checkout, what)));
    for (const copy of copies) {
      await makeCopy(home, copy);
      await forgetBuyer({ ...copy, order_id: null }, what).run(own.in(copy.database).DB);
    }
  }
}
