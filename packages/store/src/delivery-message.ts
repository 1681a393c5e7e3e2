import type { Warning } from "@waybill/ucp";

/** What is known about a delivery besides its body. The edge fills it in from headers, without parsing the order. */
export interface Envelope {
  id: string;
  /** The merchant that proved its identity, by the name it signed with. It may be an alias. */
  signer: string;
  scheme: "rfc9421" | "jws" | "shopify" | "fetch";
  /** Arrival at the edge. For a fetched snapshot, when the fetch began. */
  receivedAt: number;
  /** SHA-256 of the body, in base64. */
  digest: string;
  size: number;
  contentType?: string;
  /** `Webhook-Id` or `X-Shopify-Webhook-Id`. */
  webhookId?: string;
  /** `Webhook-Timestamp` or `X-Shopify-Triggered-At`, as the sender gave it. */
  sentAt?: number;
  /** Whether the signature covers the header that `sentAt` came from. */
  sentAtSigned?: boolean;
  /** The signature's `created` parameter, in milliseconds. */
  signedAt?: number;
  /** `X-Shopify-Topic`. */
  topic?: string;
  /** For a fetched snapshot: the order id that was asked for, which it keeps whatever id the answer has. */
  askedFor?: string;
  warnings: Warning[];
}

/** A message on the deliveries queue. Without a `body`, the body is in R2 under `bodyKeyOf(envelope.id)`. */
export interface DeliveryMessage {
  format: 1;
  envelope: Envelope;
  body?: Uint8Array;
}

export const MAX_BODY_BYTES = 4 * 1024 * 1024;

/** A queue message holds 128,000 bytes. The rest is left for the envelope, whose texts the edge keeps short. */
const MAX_INLINE_BODY_BYTES = 100_000;

export const BODY_PREFIX = "bodies/";

export function bodyKeyOf(deliveryId: string): string {
  return BODY_PREFIX + deliveryId;
}

/** Makes the message for a delivery, first putting its body in R2 if it does not fit. */
export async function packDelivery(objects: R2Bucket, envelope: Envelope, body: Uint8Array): Promise<DeliveryMessage> {
  if (body.byteLength > MAX_INLINE_BODY_BYTES) {
    await objects.put(bodyKeyOf(envelope.id), body);
    return { format: 1, envelope };
  }
  // Structured cloning takes a view's whole buffer along.
  return { format: 1, envelope, body: body.byteLength === body.buffer.byteLength ? body : body.slice() };
}
