import * as z from "zod";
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
  const key = isDeliveryMessage(body) ? DEAD_LETTERS + body.envelope.id : UNKNOWN_MESSAGES + queueMessageId;
  await objects.put(
    key,
    JSON.stringify(body ?? null, (_name, value) => (value instanceof Uint8Array ? value.toBase64() : value)),
  );
}

/** The oldest dead letters. */
export async function readDeadLetters(objects: R2Bucket, limit: number): Promise<DeliveryMessage[]> {
  const messages: DeliveryMessage[] = [];
  for (const { key } of (await objects.list({ prefix: DEAD_LETTERS, limit })).objects) {
    const letter = await (await objects.get(key))?.json<{ envelope: Envelope; body?: string }>();
    if (letter)
      messages.push({
        format: 1,
        envelope: letter.envelope,
        body: letter.body === undefined ? undefined : Uint8Array.fromBase64(letter.body),
      });
  }
  return messages;
}

export async function deleteDeadLetters(objects: R2Bucket, deliveryIds: string[]): Promise<void> {
  if (deliveryIds.length > 0) await objects.delete(deliveryIds.map((id) => DEAD_LETTERS + id));
}
