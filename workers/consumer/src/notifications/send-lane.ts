import type { AttemptOutcome, Lane, PendingNotification, SubscriptionRow } from "@waybill/store";
import { notificationIdOf } from "@waybill/store";
import type { Context } from "../context.ts";
import { attemptToSend, destinationOf, type Sent, TIMEOUT_MS } from "./attempt.ts";
import { isGone, isSlow, retryDelayMs } from "./retry-policy.ts";
import { START_WINDOW_MS, type Turns } from "./turns.ts";

/** Long enough for the last request to start, time out and be recorded. */
export const LEASE_MS = START_WINDOW_MS + TIMEOUT_MS + 5000;

export interface LaneReport {
  lane: Lane;
  subscription: SubscriptionRow;
  attempts: AttemptOutcome[];
  retryAt: number | null;
  /** Something was sent, and all of it was accepted without delay. */
  wasQuick: boolean;
}

/** Sends one lane's notifications in sequence, and stops at the first that has to be tried again. Never throws. */
export async function sendLane(
  context: Context,
  lane: Lane,
  subscription: SubscriptionRow,
  turns: Turns,
): Promise<LaneReport> {
  const destination = destinationOf(context, subscription, lane.order_key);
  const attempts: AttemptOutcome[] = [];
  let retryAt: number | null = null;

  for (const notification of lane.notifications) {
    if (!(await turns.take())) break;
    const sent = await attemptToSend(context, subscription.channel, destination, notification);
    const { state, failures, retryInMs } = judge(context, notification, sent);
    const { change_position, delivery_id: delivery } = notification;
    turns.report(sent.attempt);
    attempts.push({ subscription_id: subscription.id, change_position, state, failures, attempt: sent.attempt });
    context.log.info("notification_attempted", {
      delivery,
      order: lane.order_key,
      notification: notificationIdOf(subscription.id, change_position),
      state,
      status: sent.attempt.status,
      duration_ms: sent.attempt.duration_ms,
    });
    if (state !== "pending") continue;
    retryAt = context.now() + retryInMs;
    break;
  }
  const wasQuick = attempts.length > 0 && attempts.every(({ attempt }) => attempt.ok && !isSlow(attempt));
  return { lane, subscription, attempts, retryAt, wasQuick };
}

function judge(
  { settings, random }: Context,
  { failures }: PendingNotification,
  { attempt, skipped, retryAfterMs }: Sent,
): Pick<AttemptOutcome, "state" | "failures"> & { retryInMs: number } {
  if (skipped) return { state: "skipped", failures: 0, retryInMs: 0 };
  if (attempt.ok) return { state: "delivered", failures: 0, retryInMs: 0 };
  // The subscription is about to be disabled. Its notifications wait for it, and use up no retries.
  if (isGone(attempt)) return { state: "pending", failures: 0, retryInMs: 0 };
  const delay = retryDelayMs({ schedule: settings.WAYBILL_RETRY_SCHEDULE, failures, retryAfterMs, random: random() });
  return { state: delay === undefined ? "failed" : "pending", failures: 1, retryInMs: delay ?? 0 };
}
