import type { Order } from "@waybill/ucp";
import type { OrderStatus } from "../change.ts";
import { type Background, isFromShopify } from "./background.ts";
import { isCanceled } from "./cancellation.ts";
import { liveParcelsOf, type Standing, standingsOf } from "./goods.ts";
import { type Money, moneyOf } from "./money.ts";
import type { Parcel } from "./parcel.ts";
import { followParcels, type Reading } from "./parcels.ts";
import { scansOf } from "./scans.ts";
import { hasArrived, isInTrouble, isUnderWay, type Stage, statusAt } from "./transitions.ts";
import { gainedBy, type Units, unitsOf } from "./units.ts";

/**
 * What is true of an order. A false "delivered" or "refunded" misleads the buyer and ends the order, so wherever the
 * evidence allows two readings, the models take the one that leaves the order open and hides no news.
 */
export interface Assessment {
  status: OrderStatus;
  shopify: boolean;
  units: Map<string, Units>;
  /** Where is each parcel? Oldest first, with the order's events in the order in which they happened. */
  parcels: Parcel[];
  readings: Reading[];
  /** What is still owed? */
  standings: Map<string, Standing>;
  /** Where is the money? */
  money: Money;
}

const NO_MONEY_MOVED = { paid: 0, back: 0, goods: 0, backBy: new Map<string, number>(), isAllBack: false };

/**
 * @example
 * const { status, parcels, money } = assessOrder(state.order, state.history);
 */
export function assessOrder(order: Order, known: Background = {}): Assessment {
  const shopify = isFromShopify(order, known);
  const background = { shopify, peaks: known.peaks };
  const units = unitsOf(order, background);
  const { parcels, readings } = followParcels(scansOf(order, units, shopify), units);
  const standings = standingsOf(units, parcels, shopify);
  const money = assessMoney(order, background, units);
  supersedePreparations(readings, standings);

  const answers = { shopify, units, parcels, readings, standings, money };
  return { ...answers, status: statusFrom(order, answers) };
}

/** The money alone, which does not depend on the parcels. */
export function assessMoney(order: Order, known: Background, units?: Map<string, Units>): Money {
  if (order.adjustments.length === 0) return NO_MONEY_MOVED;
  const background = { shopify: isFromShopify(order, known), peaks: known.peaks };
  return moneyOf(order, units ?? unitsOf(order, background), background);
}

/** The first row that fits. */
function statusFrom(order: Order, answers: Omit<Assessment, "status">): OrderStatus {
  const { units, standings, money } = answers;
  const stages = new Set([...standings.values()].flatMap((standing) => standing.stages));
  const some = (test: (stage: Stage) => boolean): boolean => [...stages].some(test);
  const awaitsGains = [...units.values()].some(
    (each) => gainedBy(each) > 0 && standings.get(each.line.id)?.stages.some((stage) => !hasArrived(stage)),
  );

  if (isCanceled(order, answers)) return "canceled";
  if (money.isAllBack && !awaitsGains) return "refunded";
  if (stages.size === 0) return statusWithNothingOwed(units, [...liveParcelsOf(standings)]);
  if (some(isInTrouble)) return "exception";
  if (stages.has("preparing")) return stages.size > 1 ? "partially_shipped" : "processing";
  const [only, ...others] = [...stages].filter(isUnderWay);
  if (!only) return "delivered";
  return others.length === 0 ? statusAt(only) : "shipped";
}

/** Every line has been taken off the order or sent back, and not all of the money has followed. */
function statusWithNothingOwed(units: Map<string, Units>, parcels: Parcel[]): OrderStatus {
  if (units.size === 0) return "processing";
  if (parcels.some(({ stage }) => isInTrouble(stage))) return "exception";
  const hadArrived =
    parcels.some(({ stage }) => hasArrived(stage)) || [...units.values()].some((each) => each.returned);
  return hadArrived ? "delivered" : "canceled";
}

/** "Being prepared" is old news once its lines have moved on, or when nothing of them is left to prepare. */
function supersedePreparations(readings: Reading[], standings: Map<string, Standing>): void {
  if (!readings.some(({ meaning, parcels }) => meaning === "preparing" && parcels.length === 0)) return;
  const isAwaited = ({ stages }: Standing): boolean =>
    stages.some((stage) => stage === "preparing" || isInTrouble(stage));
  const isAnyAwaited = standings.size === 0 || [...standings.values()].some(isAwaited);
  const movedOn = new Set<string>();
  let hasAnyMoved = false;
  for (const reading of readings.toReversed()) {
    const { scan, meaning, parcels } = reading;
    if (meaning === undefined) continue;
    if (meaning === "preparing" && parcels.length === 0) {
      const isOver = ({ id }: { id: string }): boolean => movedOn.has(id) || !isAwaited(standings.get(id) as Standing);
      reading.superseded = scan.lines.length > 0 ? scan.lines.every(isOver) : hasAnyMoved || !isAnyAwaited;
    }
    hasAnyMoved = true;
    for (const { id } of scan.lines) movedOn.add(id);
  }
}

/** The status of the whole order: one parcel delivered and one not yet sent is `partially_shipped`. */
export function statusOf(order: Order, background?: Background): OrderStatus {
  return assessOrder(order, background).status;
}

export function isFinished(status: OrderStatus): boolean {
  return status === "delivered" || status === "canceled" || status === "refunded";
}
