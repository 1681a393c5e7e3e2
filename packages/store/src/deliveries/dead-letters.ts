import * as z from "zod";
import { type BodyColumns, fromBodyColumns, toBodyColumns } from "../delivery-body.ts";
import type { DeliveryMessage, Envelope } from "../delivery-message.ts";

const DEAD_LETTERS = "dead-letters/";
const UNKNOWN_MESSAGES = "unknown-messages/";

const KnownMessage = z.object({
  format: z.literal(1),
  envelope: z.object({
    id: z.string(),
    signer: z.string(),
    digest: z.string(),
    receivedAt: z.number(),
    size: z.number(),
  }),
  body: z.instanceof(Uint8Array).optional(),
});

/** Whether a queue message is one that this release can read. */
export function isDeliveryMessage(body: unknown): body is DeliveryMessage {
  return KnownMessage.safeParse(body).success;
}

/** Keeps a message whose retries ran out. It goes to R2, because D1 is the likeliest thing to have failed. */
export async function keepDeadLetter(objects: R2Bucket, queueMessageId: string, body: unknown): Promise<void> {
  if (isDeliveryMessage(body)) {
    await objects.put(
      DEAD_LETTERS + body.envelope.id,
      JSON.stringify({ envelope: body.envelope, ...toBodyColumns(body.body) }),
    );
  } else {
    const json = JSON.stringify(body, (_name, value) => (value instanceof Uint8Array ? toBodyColumns(value) : value));
    await objects.put(UNKNOWN_MESSAGES + queueMessageId, json ?? "null");
  }
}

/** The oldest dead letters. */
export async function readDeadLetters(objects: R2Bucket, limit: number): Promise<DeliveryMessage[]> {
  const messages: DeliveryMessage[] = [];
  for (const { key } of (await objects.list({ prefix: DEAD_LETTERS, limit })).objects) {
    const letter = await (await objects.get(key))?.json<{ envelope: Envelope } & BodyColumns>();
    if (letter) messages.push({ format: 1, envelope: letter.envelope, body: fromBodyColumns(letter) });
  }
  return messages;
}

export async function deleteDeadLetters(objects: R2Bucket, deliveryIds: string[]): Promise<void> {
  if (deliveryIds.length > 0) await objects.delete(deliveryIds.map((id) => DEAD_LETTERS + id));
}
