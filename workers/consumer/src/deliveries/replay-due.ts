import type { DeliveryMessage } from "@waybill/contracts";
import { deleteMovedDeliveries, postponeReplays, takeDueReplays } from "@waybill/store";
import type { Context } from "../context.ts";
import { type Results, recordDeliveries } from "./record.ts";

const PAGE = 100;

/** How soon a replay comes round again if it fails, or if the invocation that took it dies. */
const RETRY_MS = 5 * 60_000;

/**
 * Processes one page of the deliveries that are marked for it: released, replayed in bulk, or failed. True means more.
 */
export async function replayDueDeliveries(context: Context): Promise<boolean> {
  const now = context.now();
  const { messages, damaged } = await takeDueReplays(context.DB, now, now + RETRY_MS, PAGE);
  for (const delivery of damaged) context.log.warn("delivery_damaged", { delivery });
  const { postponed } = await replay(context, messages);
  if (postponed.size > 0) await postponeReplays(context.DB, [...postponed], now);
  return messages.length + damaged.length === PAGE || postponed.size > 0;
}

/** Processes deliveries of this database again. One that now names an order in another database goes there. */
export async function replay(context: Context, messages: DeliveryMessage[]): Promise<Results> {
  const results = await recordDeliveries(context, messages, "replay");
  const moved = [...results.recorded]
    .filter(([, result]) => result && result.database !== context.database)
    .map(([id]) => id);
  if (moved.length > 0) await deleteMovedDeliveries(context.DB, moved);
  return results;
}

/** For a command that has marked deliveries. Its own work is committed, so a failure here is left to the sweep. */
export async function startOnDueDeliveries(context: Context): Promise<void> {
  await replayDueDeliveries(context).catch((error: unknown) => context.log.error("replay_not_started", error));
}
