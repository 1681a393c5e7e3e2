import {
  emptyTrashStep,
  expireAlerts,
  expireBodiesStep,
  expireOrdersStep,
  expireOrphanBodiesStep,
  expireRegistrationsStep,
  expireStrayDeliveriesStep,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { replayDueDeliveries } from "../deliveries/replay-due.ts";
import { wakeDueSenders } from "../notifications/wake.ts";
import { importDeadLetters } from "./dead-letters.ts";
import { reconcile } from "./reconcile.ts";
import { announceStalls } from "./stalls.ts";

const DAY_MS = 24 * 3_600_000;

/** A queue keeps a message for 14 days at most, so a body older than this has none left that points to it. */
const ORPHAN_DAYS = 15;

/** A small step of a chore. It gives true if there may be more to do. */
type Step = (context: Context) => Promise<unknown>;

/** A step that concerns what is older than some setting's days. Zero days turns it off. */
const olderThan =
  (days: (context: Context) => number, step: (context: Context, cutoff: number) => Promise<unknown>): Step =>
  async (context) =>
    days(context) > 0 && step(context, context.now() - days(context) * DAY_MS);

const stallDays = ({ settings }: Context): number => settings.WAYBILL_STALL_DAYS;
const bodyDays = ({ settings }: Context): number => settings.WAYBILL_BODY_RETENTION_DAYS;
const orderDays = ({ settings }: Context): number => settings.WAYBILL_ORDER_RETENTION_DAYS;

const CHORES: Record<string, Step> = {
  wake: (context) => wakeDueSenders(context),
  dead_letters: importDeadLetters,
  replays: replayDueDeliveries,
  stalls: olderThan(stallDays, announceStalls),
  bodies: olderThan(bodyDays, ({ DB, now }, cutoff) => expireBodiesStep(DB, cutoff, now())),
  orders: olderThan(orderDays, ({ DB, now }, cutoff) => expireOrdersStep(DB, cutoff, now())),
  stray_deliveries: olderThan(orderDays, ({ DB, now }, cutoff) => expireStrayDeliveriesStep(DB, cutoff, now())),
  registrations: olderThan(orderDays, ({ DB }, cutoff) => expireRegistrationsStep(DB, cutoff)),
  alerts: olderThan(orderDays, ({ DB }, cutoff) => expireAlerts(DB, cutoff)),
  orphan_bodies: olderThan(() => ORPHAN_DAYS, expireOrphanBodiesStep),
  trash: (context) => emptyTrashStep(context, context.now()),
  reconcile,
};

const MAX_ROUNDS = 10;

/** Chores take turns, a step each, so that a backlog in one starves no other, and a failure stops only its own. */
export async function sweep(context: Context): Promise<void> {
  const unfinished = new Map(Object.entries(CHORES));
  for (let round = 0; round < MAX_ROUNDS; round += 1) {
    for (const [chore, step] of unfinished) {
      if (!context.hasBudget()) return;
      const more = await step(context).catch((error: unknown) => context.log.error("chore_failed", error, { chore }));
      if (more !== true) unfinished.delete(chore);
    }
  }
}
