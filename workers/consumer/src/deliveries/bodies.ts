import { checkoutKeyOf, type DeliveryMessage, hashOf, orderKeyOf } from "@waybill/contracts";
import { type DeliveryKeys, readBodyObject } from "@waybill/store";
import { type OrderReading, readOrder, withoutCheckoutKey } from "@waybill/ucp";
import type { Body, Mode } from "./delivery.ts";

const MAX_WEBHOOK_ID_LENGTH = 256;

/** Reads a delivery's body, and keys it under the name that it was signed with. */
export async function readBody(objects: R2Bucket, message: DeliveryMessage, mode: Mode): Promise<Body> {
  const reading = await readingOf(objects, message, mode);
  return { message, reading, keys: keysOf(message, reading, message.envelope.signer) };
}

/** An order's key is made from its merchant, so a signer that turns out to be an alias needs new keys. */
export function underMerchant<Keyed extends Body>(body: Keyed, merchant: string): Keyed {
  return merchant === body.keys.merchant ? body : { ...body, keys: keysOf(body.message, body.reading, merchant) };
}

async function readingOf(objects: R2Bucket, message: DeliveryMessage, mode: Mode): Promise<OrderReading | undefined> {
  const { id, contentType, askedFor, topic } = message.envelope;
  // Shopify's other topics have an id and line items too, and would pass for orders.
  if (topic !== undefined && !topic.startsWith("orders/")) {
    const reason = `The Shopify topic ${JSON.stringify(topic)} carries no order. Send only orders/* topics to this URL.`;
    return { ok: false, path: "$", reason, orderId: undefined };
  }
  const body = message.body ?? (await readBodyObject(objects, id));
  try {
    return body && readOrder(body, { contentType, askedFor });
  } catch (error) {
    // A fault in the reader may be why this delivery failed. It must not also keep the failure from being recorded.
    if (mode !== "failed") throw error;
    return undefined;
  }
}

function keysOf({ envelope }: DeliveryMessage, reading: OrderReading | undefined, merchant: string): DeliveryKeys {
  const orderId = reading?.ok ? reading.order.id : reading?.orderId;
  const checkoutAsSent = reading?.ok ? reading.order.checkout_id : reading?.checkoutId;
  const checkoutId = checkoutAsSent === undefined ? null : withoutCheckoutKey(checkoutAsSent);
  const webhookId = envelope.webhookId ?? (reading?.ok ? reading.eventId : undefined) ?? null;
  return {
    id: envelope.id,
    signer: envelope.signer,
    merchant,
    digest: envelope.digest,
    webhook_id: webhookId !== null && webhookId.length > MAX_WEBHOOK_ID_LENGTH ? hashOf(webhookId) : webhookId,
    order_key: orderId === undefined ? null : orderKeyOf(merchant, orderId),
    order_id: orderId ?? null,
    checkout_id: checkoutId,
    checkout_key: checkoutId === null ? null : checkoutKeyOf(merchant, checkoutId),
  };
}
