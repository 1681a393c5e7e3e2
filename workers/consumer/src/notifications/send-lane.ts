import { notificationIdOf } from "@waybill/contracts";
import type { AttemptOutcome, Lane, PendingNotification, Retry } from "@waybill/store";
import type { Context } from "../context.ts";
import { attemptToSend, destinationOf, type Sent } from "./attempt.ts";
import { retryDelayMs } from "./retry-policy.ts";
import type { Shift } from "./shift.ts";

export interface LaneReport {
  attempts: Array<AttemptOutcome & Sent>;
  retry?: Retry;
}

/** Sends one lane's notifications in sequence, and stops at the first that has to be tried again. Never throws. */
export async function sendLane(context: Context, lane: Lane, shift: Shift): Promise<LaneReport> {
  const { subscription } = shift;
  const destination = destinationOf(context, subscription, lane.order_key);
  const attempts: LaneReport["attempts"] = [];

  for (const notification of lane.notifications) {
    if (!(await shift.takeTurn())) break;
    const sent = await attemptToSend(context, subscription.channel, destination, notification);
    const { state, failures, retryInMs } = judge(context, notification, sent);
    const { change_position, delivery_id: delivery } = notification;
    shift.hear(sent);
    attempts.push({ ...sent, change_position, state, failures });
    context.log.info("notification_attempted", {
      delivery,
      order: lane.order_key,
      notification: notificationIdOf(subscription.id, change_position, context.database),
      state,
      status: sent.attempt.status,
      duration_ms: sent.attempt.duration_ms,
    });
    if (state === "pending")
      return { attempts, retry: { order_key: lane.order_key, retry_at: context.now() + retryInMs } };
  }
  return { attempts };
}

function judge(
  { settings, random }: Context,
  { failures }: PendingNotification,
  { attempt, meaning, retryAfterMs }: Sent,
): Pick<AttemptOutcome, "state" | "failures"> & { retryInMs: number } {
  if (meaning === "skipped") return { state: "skipped", failures: 0, retryInMs: 0 };
  if (attempt.ok) return { state: "delivered", failures: 0, retryInMs: 0 };
  if (meaning === "refused") return { state: "failed", failures: 1, retryInMs: 0 };
  // The subscription is about to be disabled. Its notifications wait for it, and use up no retries.
  if (meaning === "gone") return { state: "pending", failures: 0, retryInMs: 0 };
  const delay = retryDelayMs({ schedule: settings.WAYBILL_RETRY_SCHEDULE, failures, retryAfterMs, random: random() });
  return { state: delay === undefined ? "failed" : "pending", failures: 1, retryInMs: delay ?? 0 };
}
