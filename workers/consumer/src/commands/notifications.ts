import { type Alert, type Change, isAlert, nearestType, sampleOf } from "@waybill/changes";
import { ALERTS_KEY, type Attempt, type Commands } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import {
  endHold,
  hastenRetries,
  locateNotification,
  patchSubscription,
  positionAt,
  reopenNotification,
  resendStep,
  timeAt,
} from "@waybill/store";
import { formatInstant } from "@waybill/ucp";
import type { Context } from "../context.ts";
import { everywhere, spreadEdits } from "../databases/everywhere.ts";
import { attemptToSend, destinationOf } from "../notifications/attempt.ts";
import { wakeDueSenders, wakeSendersEverywhere } from "../notifications/wake.ts";
import { findSubscription } from "./subscriptions.ts";

/** An API call should not be left waiting for much longer than this. */
const REPLAY_MS = 20_000;

export async function retryNotification(context: Context, id: string): Promise<void> {
  const key = locateNotification(context.bindings, id);
  const found = key && (await reopenNotification(key.db, key.subscriptionId, key.changePosition, context.now()));
  if (!found) throw new WaybillError("not_found", "No notification has this id.");
  await wakeDueSenders(context.in(key.database));
}

export async function replaySubscription(
  context: Context,
  id: string,
  since: number,
): ReturnType<Commands["replaySubscription"]> {
  const { state } = await findSubscription(context, id);
  const deadline = context.now() + REPLAY_MS;
  const parts = await everywhere(context, async (there) => {
    let queued = 0;
    let next: number | undefined = positionAt(since);
    do {
      const step = await resendStep(there.DB, id, next, there.now());
      queued += step.queued;
      next = step.next;
    } while (next && there.hasBudget() && there.now() < deadline);
    return { queued: queued + (await hastenRetries(there.DB, id, there.now())), next };
  });
  // Last, so that no order's later notifications are sent before the earlier ones that have just been queued.
  if (state === "disabled") await patchSubscription(context.main, id, { state: "active" });
  else await endHold(context.main, id);
  await spreadEdits(context);
  await wakeSendersEverywhere(context);
  const unfinished = parts.flatMap(({ next }) => next ?? []);
  return {
    queued: parts.reduce((sum, { queued }) => sum + queued, 0),
    resume_from: unfinished.length > 0 ? timeAt(Math.min(...unfinished)) : null,
  };
}

export async function testSubscription(context: Context, id: string, type = "test"): Promise<Attempt> {
  const subscription = await findSubscription(context, id);
  const sample = type === "test" ? inertChange(context.now()) : lifelikeSample(type, context.now());
  const destination = destinationOf(context, subscription, isAlert(sample) ? ALERTS_KEY : sample.data.order.key);
  const { attempt, meaning } = await attemptToSend(context, subscription.channel, destination, {
    id: sample.id,
    body: JSON.stringify(sample),
  });
  return { ...attempt, ok: attempt.ok && meaning !== "skipped" };
}

function lifelikeSample(type: string, now: number): Change | Alert {
  const sample = sampleOf(type, now)?.notice;
  if (!sample) {
    const nearest = nearestType(type.replace(/\.?\*$/, ""));
    throw new WaybillError("invalid_request", `No change has the type "${type}". The nearest is "${nearest}".`);
  }
  // A change names a made-up shop and order. An alert has nothing else to tell its reader that all is well.
  return isAlert(sample)
    ? { ...sample, data: { ...sample.data, content: `This is only a test: ${sample.data.content}` } }
    : sample;
}

/** It has a change's shape, so that a subscriber's parser is tested too, and a type that no handler will act on. */
function inertChange(now: number): Change {
  return {
    id: `chg_test_${crypto.randomUUID()}`,
    type: "test",
    timestamp: formatInstant(now),
    data: {
      sequence: 1,
      order: {
        key: "ord_test",
        id: "test",
        merchant: "https://shop.example/.well-known/ucp",
        label: "#TEST",
        status: "processing",
        currency: "USD",
        permalink_url: null,
        reference: null,
      },
      superseded: false,
      test: true,
    },
  };
}
