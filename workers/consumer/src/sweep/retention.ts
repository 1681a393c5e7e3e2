import { DAY_MS } from "@waybill/contracts";
import {
  type Expiry,
  expireAlerts,
  expireBodiesStep,
  expireOrders,
  expireRegistrationsStep,
  expireStrayDeliveriesStep,
  findLaggingSubscriptions,
  type OldOrder,
  readOldAlerts,
  readOldOrders,
  type Silence,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { type Chore, cutoffOf, oncePerInvocation, upgradeTime } from "./chore.ts";
import { walk } from "./walk.ts";

/** Deleting many more changes at once would keep deliveries waiting for D1's one thread. One order may exceed it. */
const CHANGES_PER_TRANSACTION = 2000;

const orderCutoff = (context: Context): number => cutoffOf(context, context.settings.WAYBILL_ORDER_RETENTION_DAYS);

/** For what earlier releases kept for ever. Its age is counted from the upgrade at the earliest. */
async function cutoffSinceUpgrade(context: Context, days: number): Promise<number> {
  const cutoff = cutoffOf(context, days);
  return cutoff > (await upgradeTime(context)) ? cutoff : 0;
}

const unsentCutoff = (context: Context): Promise<number> =>
  cutoffSinceUpgrade(context, context.settings.WAYBILL_UNSENT_RETENTION_DAYS);

/** An open order is never kept for less time than a finished one. */
async function phaseCutoff(context: Context, phase: Expiry["phase"]): Promise<number> {
  if (phase === "finished") return orderCutoff(context);
  const open = await cutoffSinceUpgrade(context, context.settings.WAYBILL_OPEN_ORDER_RETENTION_DAYS);
  return Math.min(open, orderCutoff(context));
}

/**
 * What had to be kept is looked at again once a day, or ten times in a retention period if that is sooner, and at once
 * when a setting changes or a subscription that held it has caught up or gone.
 */
const round = oncePerInvocation(async (context) => {
  const { WAYBILL_ORDER_RETENTION_DAYS: days, WAYBILL_UNSENT_RETENTION_DAYS: unsentDays } = context.settings;
  const period = DAY_MS * Math.min(days / 10 || 1, 1);
  const lagging = await findLaggingSubscriptions(context.DB, orderCutoff(context));
  return [Math.floor(context.now() / period), days, unsentDays, lagging];
});

export const expireOrdersIn = (phase: Expiry["phase"]): Chore =>
  walk<OldOrder, Silence>({
    name: `${phase}_orders`,
    read: async (context, after = [0, 0], limit) =>
      readOldOrders(context.DB, { phase, cutoff: await phaseCutoff(context, phase) }, after, limit),
    placeOf: ({ updated_at, position }) => [updated_at, position],
    async work(context, orders) {
      const expiry = { phase, cutoff: await phaseCutoff(context, phase), unsentCutoff: await unsentCutoff(context) };
      const keys = orders.map(({ key }) => key);
      await expireOrders(context.DB, keys, expiry, context.now());
    },
    isTooMuch: (orders) => orders.reduce((sum, { sequence }) => sum + sequence, 0) > CHANGES_PER_TRANSACTION,
    atEnd: "wait",
    round,
  });

export const expireOldAlerts = walk<number, number>({
  name: "alerts",
  read: (context, after = 0, limit) => readOldAlerts(context.DB, orderCutoff(context), after, limit),
  placeOf: (sequence) => sequence,
  work: async (context, sequences) => expireAlerts(context.DB, sequences, await unsentCutoff(context)),
  atEnd: "wait",
  round,
});

// These three delete a range of rows in one statement, so there is no item that could fail by itself.

export const expireBodies: Chore = async (context) =>
  expireBodiesStep(context.DB, cutoffOf(context, context.settings.WAYBILL_BODY_RETENTION_DAYS), context.now());

export const expireStrays: Chore = async (context) =>
  expireStrayDeliveriesStep(context.DB, orderCutoff(context), context.now());

export const expireRegistrations: Chore = async (context) => expireRegistrationsStep(context.DB, orderCutoff(context));
