import { clearNeedlessLookupsStep } from "@waybill/store";
import { replayDueDeliveries } from "../deliveries/replay-due.ts";
import { wakeDueSenders } from "../notifications/wake.ts";
import { expireAudit, expireTokens, withholdQueries } from "./access.ts";
import { noteCheckouts } from "./checkouts.ts";
import type { Chore } from "./chore.ts";
import { compactReleasedDeliveries, retireIndexes } from "./compact.ts";
import { adoptRegistrations, copyMissedEdits, finishCheckoutCopies } from "./databases.ts";
import { importDeadLetters } from "./dead-letters.ts";
import { watchDatabases, watchMerchants, watchStorage, watchSubscriptions } from "./health.ts";
import { emptyDueTrash, findOrphanBodies, findOrphanSnapshots } from "./objects.ts";
import { reassessOrders } from "./reassess.ts";
import { reconcile, scheduleAwaitedOrders } from "./reconcile.ts";
import { expireBodies, expireOldAlerts, expireOrdersIn, expireRegistrations, expireStrays } from "./retention.ts";
import { announceStalls } from "./stalls.ts";

/** `each` database has a round of its own. What is done `once` for all of them is part of the main one's. */
type Reach = "each" | "once";

/** All background work, in the order in which the cron starts it. Queue messages carry these names. */
const TABLE: Array<[name: string, reach: Reach, chore: Chore]> = [
  ["edits", "each", copyMissedEdits],
  ["wake", "each", (context) => wakeDueSenders(context).then(() => false)],
  ["dead_letters", "once", importDeadLetters],
  ["checkout_copies", "each", finishCheckoutCopies],
  ["adoptions", "each", adoptRegistrations],
  ["replays", "each", replayDueDeliveries],
  ["checkouts", "once", noteCheckouts],
  ["reassess", "each", reassessOrders],
  ["stalls", "each", announceStalls],
  ["failing_subscriptions", "once", watchSubscriptions],
  ["databases_down", "once", watchDatabases],
  ["storage", "once", watchStorage],
  ["failing_merchants", "once", watchMerchants],
  ["bodies", "each", expireBodies],
  ["finished_orders", "each", expireOrdersIn("finished")],
  ["stalled_orders", "each", expireOrdersIn("stalled")],
  ["open_orders", "each", expireOrdersIn("open")],
  ["stray_deliveries", "each", expireStrays],
  ["registrations", "each", expireRegistrations],
  ["alerts", "once", expireOldAlerts],
  ["compact", "once", compactReleasedDeliveries],
  ["retired_indexes", "once", retireIndexes],
  ["audit", "once", expireAudit],
  ["tokens", "once", expireTokens],
  ["withheld_queries", "once", withholdQueries],
  ["orphan_bodies", "once", findOrphanBodies],
  ["orphan_snapshots", "once", findOrphanSnapshots],
  ["trash", "each", emptyDueTrash],
  ["needless_lookups", "each", ({ DB, now }) => clearNeedlessLookupsStep(DB, now())],
  ["awaited_orders", "once", scheduleAwaitedOrders],
  ["reconcile", "once", reconcile],
];

export const CHORES = new Map(TABLE.map(([name, , chore]) => [name, chore]));

export const choresOf = (database: number): string[] =>
  TABLE.filter(([, reach]) => reach === "each" || database === 0).map(([name]) => name);
