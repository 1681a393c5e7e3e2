import { deleteDeadLetters, readDeadLetters } from "@waybill/store";
import type { Context } from "../context.ts";
import { processDeliveries } from "../deliveries/process.ts";
import { replayDueDeliveries } from "../deliveries/replay-due.ts";

const PAGE = 100;

/** Moves a page of dead letters from R2 into D1 as `failed`, which raises an alert, and then tries them again. */
export async function importDeadLetters(context: Context): Promise<boolean> {
  const messages = await readDeadLetters(context.OBJECTS, PAGE);
  if (messages.length === 0) return false;
  const { recorded } = await processDeliveries(context, messages, "failed");
  await deleteDeadLetters(context.OBJECTS, [...recorded.keys()]);
  await replayDueDeliveries(context);
  return recorded.size === PAGE;
}
