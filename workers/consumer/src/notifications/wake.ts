import { type DueTimes, readDueTimes, type Tier } from "@waybill/store";
import type { Context } from "../context.ts";

/** The cron looks every minute, so only what is due before its next look needs a delayed message. */
export const CRON_INTERVAL_MS = 60_000;

/**
 * Wakes a sender for each tier that has something due within `horizonMs`. The message says nothing: the outbox is the
 * truth. If it cannot be sent the cron wakes the sender instead, so this never throws.
 */
export async function wakeSenders(context: Context, due: DueTimes, horizonMs = 0): Promise<void> {
  const queues: Array<[Tier, Queue]> = [
    ["healthy", context.env.NOTIFICATIONS],
    ["slow", context.env.SLOW_NOTIFICATIONS],
  ];
  for (const [tier, queue] of queues) {
    const wait = Math.max(0, (due[tier] ?? Infinity) - context.now());
    if (wait > horizonMs) continue;
    try {
      await queue.send({ format: 1 }, { delaySeconds: Math.floor(wait / 1000) });
    } catch (error) {
      context.log.error("sender_not_woken", error, { tier });
    }
  }
}

/** Looks in the outbox, and wakes a sender for each tier that has something due. */
export async function wakeDueSenders(context: Context, horizonMs = 0): Promise<void> {
  await wakeSenders(context, await readDueTimes(context.DB, context.now()), horizonMs);
}
