import { type InvalidDelivery, readDeliveryBody, readInvalidWithoutCheckout, setCheckouts } from "@waybill/store";
import { readOrder, withoutCheckoutKey } from "@waybill/ucp";
import type { Context } from "../context.ts";
import { hasUpgradeSettled } from "./chore.ts";
import { walk } from "./walk.ts";

/** Earlier releases stored an `invalid` body without its checkout id, which erasure finds it by. */
export const noteCheckouts = walk<InvalidDelivery, number>({
  name: "checkouts",
  page: 50,
  read: ({ DB }, after = 0, limit) => readInvalidWithoutCheckout(DB, after, limit),
  placeOf: ({ position }) => position,
  async work(context, deliveries) {
    const found = [];
    for (const delivery of deliveries) {
      const checkoutId = await checkoutIn(context, delivery);
      if (checkoutId !== undefined) found.push({ id: delivery.id, checkout_id: withoutCheckoutKey(checkoutId) });
    }
    await setCheckouts(context.DB, found);
  },
  atEnd: "stop",
  round: hasUpgradeSettled,
});

async function checkoutIn(context: Context, { id, content_type }: InvalidDelivery): Promise<string | undefined> {
  const body = await readDeliveryBody(context.bindings, id);
  const reading = body && readOrder(body, { contentType: content_type ?? undefined });
  return reading?.ok ? reading.order.checkout_id : reading?.checkoutId;
}
