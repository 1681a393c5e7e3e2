import type { WakeUpCall } from "@waybill/contracts";
import { readSubscriptionRow } from "@waybill/store";
import type { Context } from "../context.ts";
import { Sender } from "./sender.ts";
import { wakeSendersEverywhere } from "./wake.ts";

/**
 * Each wake-up call starts one sender. The call is acknowledged as soon as the sender has its lanes, and the sending
 * goes on behind it. Queues adds consumers only after a batch has finished, so a batch that waited for a subscriber
 * that hangs would hold up the calls for every other.
 */
export async function sendNotifications(context: Context, messages: readonly Message[]): Promise<void> {
  for (const { body } of messages) {
    const { subscription: id, helper, database = 0 } = body as WakeUpCall;
    if (id === undefined) await wakeSendersEverywhere(context);
    else await startSender(context.in(database), id, { recruits: !helper });
  }
}

async function startSender(context: Context, id: string, { recruits }: { recruits: boolean }): Promise<void> {
  const subscription = await readSubscriptionRow(context.main, id);
  if (!subscription) return;
  const sender = new Sender(context, subscription);
  if (!(await sender.start())) return;
  await Promise.all([context.detach(sender.finish()), recruits && sender.recruit()]);
}
