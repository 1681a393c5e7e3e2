import type { Settlement } from "@waybill/store";
import { subscriptionDisabled } from "../alerts.ts";
import { isGone, isSlow } from "./retry-policy.ts";
import type { LaneReport } from "./send-lane.ts";

const DISABLE_AFTER_MS = 5 * 24 * 3_600_000;

/** What finished lanes mean for their notifications, and for the health of their subscriptions. */
export function settlementOf(reports: LaneReport[], now: number): Settlement {
  const settlement: Settlement = {
    attempts: reports.flatMap(({ attempts }) => attempts),
    releases: reports.map(({ lane, retryAt }) => ({ ...lane, retry_at: retryAt })),
    health: [],
    disable: [],
  };
  for (const [id, own] of Map.groupBy(reports, ({ subscription }) => subscription.id)) {
    const attempts = own
      .flatMap((report) => report.attempts)
      .flatMap(({ state, attempt }) => (state === "skipped" ? [] : attempt));
    if (attempts.length === 0) continue;
    const failing = !attempts.some(({ ok }) => ok);
    settlement.health.push({ id, failing, slow: attempts.some((attempt) => !attempt.ok || isSlow(attempt)) });

    const failingSince = own.at(-1)?.subscription.failing_since ?? now;
    if (attempts.some(isGone)) settlement.disable.push(subscriptionDisabled(id, "it answered 410 Gone", now));
    else if (failing && now - failingSince >= DISABLE_AFTER_MS) {
      settlement.disable.push(subscriptionDisabled(id, "it has accepted nothing for five days", now));
    }
  }
  return settlement;
}
