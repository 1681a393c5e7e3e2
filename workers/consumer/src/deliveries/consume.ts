import { isDeliveryMessage } from "@waybill/contracts";
import { keepDeadLetter, type OutageKind } from "@waybill/store";
import type { Context } from "../context.ts";
import { recordDeliveries } from "./record.ts";

const LONGEST_BACKOFF_SECONDS = 1800;

/** A lost connection is worth trying again soon. These do not pass in seconds, and early tries prolong an overload. */
const SHORTEST_BACKOFF_SECONDS: Record<OutageKind, number> = {
  unreachable: 0,
  restoring: 0,
  overloaded: 30,
  unbound: 30,
  unmigrated: 60,
  full: 300,
};

/** Acknowledges each message once its delivery is recorded, and asks for every other one again. */
export async function consumeDeliveries(context: Context, batch: readonly Message[]): Promise<void> {
  // A format that this release cannot read may come from an edge that was deployed a moment earlier.
  const messages = batch.map(({ body }) => (isDeliveryMessage(body) ? body : undefined));
  const readable = messages.filter((message) => message !== undefined);
  const { recorded, postponed, outages } = await recordDeliveries(context, readable, "first");
  for (const [index, queued] of batch.entries()) {
    const id = messages[index]?.envelope.id ?? "";
    if (recorded.has(id)) queued.ack();
    else queued.retry({ delaySeconds: postponed.has(id) ? 0 : backoffSeconds(context, queued, outages.get(id)) });
  }
}

/** The sweep takes dead letters from R2 once D1 answers again. */
export async function consumeDeadLetters(context: Context, batch: readonly Message[]): Promise<void> {
  for (const message of batch) {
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

function backoffSeconds({ random }: Context, { attempts }: Message, outage?: OutageKind): number {
  const seconds = Math.max(2 ** attempts, outage ? SHORTEST_BACKOFF_SECONDS[outage] : 0);
  return Math.round(Math.min(seconds, LONGEST_BACKOFF_SECONDS) * (0.9 + 0.2 * random()));
}
