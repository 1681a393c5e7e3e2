import type { Commands } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { locateDelivery, readStoredMessage, requeueById, requeueByOutcome } from "@waybill/store";
import type { Context } from "../context.ts";
import { everywhere } from "../databases/everywhere.ts";
import type { Results } from "../deliveries/record.ts";
import type { Result } from "../deliveries/record-group.ts";
import { replay, startOnDueDeliveries } from "../deliveries/replay-due.ts";
import { merchantFrom } from "./merchant-input.ts";

/** For a command that has had one delivery processed. */
export function resultOf({ recorded }: Results, id: string): Result {
  const result = recorded.get(id);
  if (result) return result;
  throw new WaybillError(
    "unavailable",
    `The delivery could not be processed. The consumer's log has the cause under ${id}.`,
  );
}

export async function replayDelivery(context: Context, id: string): ReturnType<Commands["replayDelivery"]> {
  const there = context.in((await locateDelivery(context.bindings, id)) ?? 0);
  const message = await readStoredMessage(there.DB, id);
  if (message === "unknown") throw new WaybillError("not_found", "No delivery has this id.");
  if (message === "body_gone")
    throw new WaybillError("not_found", "This delivery's body has expired or been erased, so it cannot be replayed.");
  const { outcome, changes } = resultOf(await replay(there, [message]), id);
  return { outcome, changes };
}

export async function replayDeliveries(
  context: Context,
  which: Parameters<Commands["replayDeliveries"]>[0],
): Promise<{ requeued: number }> {
  const now = context.now();
  const merchants = "outcome" in which && which.merchant ? [await merchantFrom(context, which.merchant)] : undefined;
  const counts = await everywhere(context, ({ DB }) =>
    "ids" in which ? requeueById(DB, which.ids, now) : requeueByOutcome(which.outcome, merchants, now).run(DB),
  );
  for (const [database, count] of counts.entries()) {
    if (count > 0 && context.hasBudget()) await startOnDueDeliveries(context.in(database));
  }
  return { requeued: counts.reduce((sum, count) => sum + count) };
}
