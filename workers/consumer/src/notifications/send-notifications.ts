import { claimLanes, type DueTimes, readDueTimes, settleLanes, type Tier } from "@waybill/store";
import type { Context } from "../context.ts";
import { Connections } from "./connections.ts";
import { type LaneReport, LEASE_MS, sendLane } from "./send-lane.ts";
import { settlementOf } from "./settlement.ts";
import { turnsFor } from "./turns.ts";
import { CRON_INTERVAL_MS, wakeSenders } from "./wake.ts";

/** How often a sender that is waiting on slow answers records the finished lanes and looks for new ones. */
const TICK_MS = 250;

/** A sender stays for what is due this soon, since a delayed message cannot be that exact. */
const LINGER_MS = 1500;

const SHIFT_MS = 60_000;
const MAX_ATTEMPTS = 2000;

/**
 * Sends whatever is due in one tier until nothing is, or until the invocation has had its share. It keeps taking new
 * lanes while others wait for an answer, so a subscriber that hangs costs a connection and delays nobody.
 */
export async function sendNotifications(context: Context, tier: Tier): Promise<void> {
  const connections = new Connections();
  const running = new Set<Promise<void>>();
  const finished: LaneReport[] = [];
  const shiftEnds = context.now() + SHIFT_MS;
  let attempts = 0;
  let due: DueTimes | undefined;

  const hasTime = (): boolean => context.now() < shiftEnds && attempts < MAX_ATTEMPTS && context.hasBudget();

  async function startDueLanes(): Promise<void> {
    const claimedAt = context.now();
    const claim = await claimLanes(context.DB, { tier, now: claimedAt, leaseMs: LEASE_MS, except: connections.busy() });
    for (const subscription of claim.subscriptions.values()) {
      const turns = turnsFor(context, subscription, { claimedAt, reserved: claim.reserved.has(subscription.id), tier });
      for (const lane of claim.lanes.filter(({ subscription_id }) => subscription_id === subscription.id)) {
        const task: Promise<void> = connections
          .use(subscription.id, () => sendLane(context, lane, subscription, turns))
          .then((report) => {
            if (report.wasQuick) connections.trust(subscription.id);
            attempts += report.attempts.length;
            finished.push(report);
            running.delete(task);
          });
        running.add(task);
      }
    }
  }

  async function recordFinishedLanes(): Promise<void> {
    const settlement = settlementOf(finished.splice(0), context.now());
    due = await settleLanes(context.DB, settlement, context.now());
    const leavesTier = settlement.health.some(({ slow }) => slow !== (tier === "slow"));
    const concernsOtherTier = leavesTier || settlement.disable.length > 0;
    if (concernsOtherTier) await wakeSenders(context, { ...due, [tier]: undefined }, CRON_INTERVAL_MS);
  }

  try {
    if (hasTime()) await startDueLanes();
    for (;;) {
      if (running.size > 0) await Promise.race([Promise.all(running), context.sleep(TICK_MS)]);
      due = undefined;
      if (finished.length > 0) await recordFinishedLanes();
      if (running.size === 0 && finished.length === 0) {
        due ??= await readDueTimes(context.DB, context.now());
        const wait = (due[tier] ?? Infinity) - context.now();
        if (wait > LINGER_MS || !hasTime()) return await wakeSenders(context, { [tier]: due[tier] }, CRON_INTERVAL_MS);
        if (wait > 0) await context.sleep(Math.min(wait, TICK_MS));
      }
      if (hasTime() && !connections.areAllInUse()) await startDueLanes();
    }
  } catch (error) {
    // What is on the wire is still worth recording. Lanes that are not given back come free when their lease ends.
    context.log.error("sender_stopped", error, { tier });
    await Promise.all(running);
    if (finished.length > 0) await recordFinishedLanes();
    throw error;
  }
}
