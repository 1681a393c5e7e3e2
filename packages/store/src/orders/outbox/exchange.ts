import type { Alert } from "@waybill/changes";
import type { Scope } from "../../bindings.ts";
import { disableSubscription, type Health, setHealth } from "../../control/subscriptions/health.ts";
import { type SubscriptionRow, selectSubscription } from "../../control/subscriptions/rows.ts";
import { admission } from "../../routing/admission.ts";
import { mainOf } from "../../routing/databases.ts";
import { numberOf } from "../../sql/numbered.ts";
import { rowsOf, transact } from "../../sql/transaction.ts";
import { countActivity } from "../activity.ts";
import { type AttemptOutcome, recordAttempts } from "./attempts.ts";
import {
  type Lane,
  type LanesWanted,
  type Lease,
  lanesOf,
  leaseLanes,
  type PendingRow,
  type Retry,
  recoverLanes,
  releaseLanes,
  selectPending,
  selectSeat,
} from "./lanes.ts";
import { reopenIfAddressedMeanwhile } from "./unaddressed.ts";

/** What a sender has done since it last reported. */
export interface Settlement {
  attempts: AttemptOutcome[];
  retries: Retry[];
  health?: Health | undefined;
  /** Says why the subscription is to be disabled. */
  disable?: Alert | undefined;
}

export interface Exchanged {
  /** Absent once the sender holds no lane. */
  seat: number | undefined;
  lanes: Lane[];
  /** It took or gave back a lane, or at least read past notifications that others will send. */
  progressed: boolean;
  /** As it now is. Absent if it has been deleted. */
  subscription: SubscriptionRow | undefined;
}

/**
 * A sender's one transaction: it records what was done, gives back the finished lanes and leases new ones. Outside the
 * main database, what concerns the subscription as a whole follows in a second.
 */
export async function exchangeLanes(
  { DB, bindings }: Scope,
  lease: Lease,
  { attempts, retries, health, disable }: Settlement,
  wanted: LanesWanted,
  now: number,
): Promise<Exchanged> {
  const isStarting = wanted.seats.length > 0;
  const activity = attempts.map(({ state, attempt }) => ({
    outcome: state === "pending" ? "retried" : state,
    ms: attempt.duration_ms,
  }));
  const ofSubscription = [
    health && setHealth(lease.subscription, health, now),
    disable && disableSubscription(lease.subscription, disable, now),
    selectSubscription(lease.subscription),
  ];
  const isMain = numberOf(DB) === 0;
  const results = await transact(DB, [
    admission(bindings, DB),
    recordAttempts(lease.subscription, attempts),
    reopenIfAddressedMeanwhile(lease.subscription, attempts),
    countActivity("attempt", activity, now),
    isStarting ? recoverLanes(lease.subscription, now) : releaseLanes(lease, wanted.keep, retries, now),
    leaseLanes(lease, wanted, now),
    selectSeat(lease),
    wanted.room > 0 && selectPending(lease, wanted.keep),
    isMain && ofSubscription,
  ]);
  const [leased, seat, pending, inMain] = results.slice(-4);
  const [subscription] = isMain ? [inMain] : await transact(mainOf(bindings), [ofSubscription]);
  return {
    seat: rowsOf<{ seat: number }>(seat)[0]?.seat,
    lanes: lanesOf(rowsOf<PendingRow>(pending)),
    progressed: Boolean(leased?.changes),
    subscription: rowsOf<SubscriptionRow>(subscription)[0],
  };
}
