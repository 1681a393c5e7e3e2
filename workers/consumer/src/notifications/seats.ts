import {
  countSeats,
  type DueTimes,
  hasSeveral,
  type Lease,
  leaveSeat,
  readWorkload,
  type SubscriptionRow,
  takeSeat,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { helpersFor, seatsOf } from "./capacity.ts";
import { wakeAllAt, wakeSenders } from "./wake.ts";

/** A sender that leaves sends a delayed wake-up call for what is due this soon. The cron finds the rest. */
const HORIZON_MS = 3_600_000;

/** The seats that a sender may try. One database's outbox settles who gets which, and several ask the main database. */
export async function claimSeats(context: Context, subscription: SubscriptionRow, lease: Lease): Promise<number[]> {
  const seats = Array.from({ length: seatsOf(subscription) }, (_, seat) => seat);
  if (!hasSeveral(context.bindings)) return seats;
  const seat = await takeSeat(context.main, lease, { seats, database: context.database }, context.now());
  return seat === undefined ? [] : [seat];
}

/** How many more senders there are both work and seats for. */
export async function countHelpers(context: Context, subscription: SubscriptionRow): Promise<number> {
  const { DB, main, database, now } = context;
  const workload = await readWorkload(DB, subscription.id, now());
  const wanted = helpersFor(subscription, workload);
  if (wanted === 0 || !hasSeveral(context.bindings)) return wanted;
  const senders = await countSeats(
    main,
    subscription.id,
    { fewEnough: seatsOf(subscription) - wanted, database },
    now(),
  );
  return helpersFor(subscription, { ...workload, senders });
}

/** Wakes a successor for what is `due` in this database, unless another has been waiting longer for the seat. */
export async function passSeatOn(
  context: Context,
  subscription: SubscriptionRow,
  lease: Lease,
  { due, helper }: { due: DueTimes; helper: boolean },
): Promise<void> {
  if (!hasSeveral(context.bindings)) return wakeSenders(context, due, { horizonMs: HORIZON_MS, helper });
  const { id, slow, held_until } = subscription;
  const now = context.now();
  const isDueNow = due.some(({ due_at }) => due_at <= now);
  const next = await leaveSeat(context.main, lease, isDueNow ? context.database : undefined, now);
  // A hold keeps back every database's notifications, and most have no sender to wake one for when it ends.
  if (held_until > now) return wakeAllAt(context, held_until, HORIZON_MS);
  if (next !== undefined) {
    await wakeSenders(context.in(next), [{ subscription: id, slow, due_at: now }], {
      helper: helper && next === context.database,
    });
  }
  if (!isDueNow) await wakeSenders(context, due, { horizonMs: HORIZON_MS, helper });
}
