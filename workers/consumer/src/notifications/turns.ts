import { type Attempt, RATE_WINDOW_MS, type SubscriptionRow, type Tier } from "@waybill/store";
import type { Context } from "../context.ts";
import { isGone, isSlow } from "./retry-policy.ts";

/** A request may start this long after its lane was leased. What has not started by then is given back. */
export const START_WINDOW_MS = 10_000;

/** Says when one subscription's lanes, leased together, may each send their next notification. */
export interface Turns {
  /** Waits for the next turn. False means that there is none under this lease. */
  take(): Promise<boolean>;
  report(attempt: Attempt): void;
}

export function turnsFor(
  { now, sleep }: Context,
  { rate_limit: rate, state }: SubscriptionRow,
  { claimedAt, reserved, tier }: { claimedAt: number; reserved: boolean; tier: Tier },
): Turns {
  let taken = 0;
  let stopped = state !== "active";
  return {
    async take() {
      if (stopped || now() > claimedAt + START_WINDOW_MS) return false;
      if (rate === null) return true;
      // The first turn is given even if D1 was slow to answer. Otherwise a slow D1 would mean no turns at all.
      if (!reserved || taken >= rate || (taken > 0 && now() >= claimedAt + RATE_WINDOW_MS)) return false;
      const wait = claimedAt + (taken * RATE_WINDOW_MS) / rate - now();
      taken += 1;
      if (wait > 0) await sleep(wait);
      return true;
    },
    report(attempt) {
      stopped ||= isGone(attempt) || (tier === "healthy" && isSlow(attempt));
    },
  };
}
