import { isDeliveryMessage, keepDeadLetter } from "@waybill/store";
import type { Context } from "../context.ts";
import { processDeliveries } from "./process.ts";

const LONGEST_BACKOFF_SECONDS = 1800;

/** Acknowledges each message once its delivery is committed, and asks for every other one again. */
export async function consumeDeliveries(context: Context, queued: readonly Message[]): Promise<void> {
  // A format that this release cannot read may come from an edge that was deployed a moment earlier.
  const readings = queued.map(({ body }) => (isDeliveryMessage(body) ? body : undefined));
  const messages = readings.filter((reading) => reading !== undefined);
  const { recorded, postponed } = await processDeliveries(context, messages, "first");
  for (const [index, message] of queued.entries()) {
    const id = readings[index]?.envelope.id ?? "";
    if (recorded.has(id)) message.ack();
    else message.retry({ delaySeconds: postponed.has(id) ? 0 : backoffSeconds(context, message) });
  }
}

/** The sweep takes dead letters from R2 once D1 answers again. */
export async function consumeDeadLetters(context: Context, queued: readonly Message[]): Promise<void> {
  for (const message of queued) {
    const delivery = isDeliveryMessage(message.body) ? message.body.envelope.id : undefined;
    try {
      await keepDeadLetter(context.OBJECTS, message.id, message.body);
      message.ack();
      context.log.warn("dead_letter_kept", { delivery, message: message.id });
    } catch (error) {
      message.retry({ delaySeconds: backoffSeconds(context, message) });
      context.log.error("dead_letter_not_kept", error, { delivery, message: message.id });
    }
  }
}

function backoffSeconds({ random }: Context, { attempts }: Message): number {
  return Math.round(Math.min(2 ** attempts, LONGEST_BACKOFF_SECONDS) * (0.9 + 0.2 * random()));
}
