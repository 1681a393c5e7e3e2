import {
  findFailingSubscriptions,
  findSuspectMerchants,
  hasSeveral,
  readOpenDatabases,
  trackCapacity,
  withHealth,
} from "@waybill/store";
import { databaseDown, merchantFailing, storageLow, subscriptionFailing } from "../alerts.ts";
import { type Trouble, watch } from "./episodes.ts";

/** Longer than a subscriber's restart or deploy. */
const PATIENCE_MS = 2 * 60_000;
/** Far more than the cron's minute, so that a few missed ticks miss no merchant. */
const LOOKBACK_MS = 30 * 60_000;
/** One stray request in a quiet merchant's name is no episode. */
const MIN_FAULTS = 2;

export const watchSubscriptions = watch("sub_", async ({ main, now }) => {
  const failing = await findFailingSubscriptions(main, now() - PATIENCE_MS);
  return failing.map(({ subject, began_at: since }) => ({
    subject,
    since,
    alert: () => subscriptionFailing(subject, since, now()),
  }));
});

export const watchMerchants = watch("http", async ({ bindings, now }) => {
  const merchants = await withHealth(bindings, await findSuspectMerchants(bindings, now() - LOOKBACK_MS), now());
  return merchants.flatMap(({ profile: subject, health }): Trouble[] => {
    const faults = health.refused + health.invalid;
    if (health.state === "failing" && faults >= MIN_FAULTS)
      return [{ subject, alert: () => merchantFailing(subject, health, now()) }];
    return faults > 0 ? [{ subject }] : [];
  });
});

export const watchDatabases = watch("down_", async ({ bindings, main, now }) => {
  const open = hasSeveral(bindings) ? await readOpenDatabases(main) : [];
  return open.flatMap(({ number, down_since: since }) =>
    since !== null && since <= now() - PATIENCE_MS
      ? { subject: `down_${number}`, since, alert: () => databaseDown(number, since, now()) }
      : [],
  );
});

export const watchStorage = watch("storage_", async ({ bindings, now }): Promise<Trouble[]> => {
  const { is_low, isAmple, summary } = await trackCapacity(bindings, now());
  const subject = "storage_low";
  if (is_low) return [{ subject, alert: () => storageLow(summary, now()) }];
  return isAmple ? [] : [{ subject }];
});
