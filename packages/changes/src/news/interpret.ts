import { type Order, saysTheSame } from "@waybill/ucp";
import type { Milestone, OrderStatus } from "../change.ts";
import { type Assessment, assessMoney, statusOf } from "../truth/assess.ts";
import type { Background } from "../truth/background.ts";
import { isCompleted, kindOf } from "../truth/vocabulary.ts";
import { estimateFor, estimatesOf, isAwaited, reestimatedLines } from "./estimates.ts";
import type { Fact } from "./fact.ts";
import { interpretMoney } from "./money-news.ts";
import { interpretEvents } from "./parcel-news.ts";

interface Before {
  order: Order;
  history: Background & { toldBack?: number | undefined };
}

/**
 * Writes into each of a snapshot's facts what it means to a person, given the order as it now is and as it was. Gives
 * the history's next `toldBack`.
 */
export function interpretFacts(
  facts: Fact[],
  order: Order,
  after: Assessment,
  stored: Before | undefined,
): number | undefined {
  interpretEvents(facts, after);
  const toldBack = facts.some((fact) => fact.adjustment)
    ? interpretMoney(facts, order, after, stored && { ...stored, money: assessMoney(stored.order, stored.history) })
    : stored?.history.toldBack;

  for (const fact of facts) {
    if (fact.type === "order.created") fact.milestone = "placed";
    if (fact.changed && stored) interpretUpdate(fact, fact.changed, stored.order, order, after);
  }
  markNewStatus(facts, after.status, () => (stored ? statusOf(stored.order, stored.history) : "processing"));
  return toldBack;
}

function interpretUpdate(fact: Fact, changed: string[], before: Order, order: Order, after: Assessment): void {
  if (changed.includes("expectations")) {
    const estimates = estimatesOf(before);
    const lines = reestimatedLines(order, estimates).filter(({ id }) => isAwaited(id, after));
    if (lines.length > 0) {
      Object.assign(fact, { lines, milestone: "estimate_changed", previousEstimate: estimateFor(estimates, lines) });
      return;
    }
  }
  if (!changed.includes("line_items")) return;
  const old = new Map(before.line_items.map((line) => [line.id, line]));
  const differing = order.line_items.filter((line) => !saysTheSame(line, old.get(line.id)));
  fact.lines = differing.map(({ id, quantity }) => ({ id, quantity: quantity.total }));
}

const FURTHER: OrderStatus[] = ["out_for_delivery", "ready_for_pickup", "delivered", "exception", "refunded"];

const STATUS_NEWS: Partial<Record<OrderStatus, { milestone: Milestone; unlessAfter: OrderStatus[] }>> = {
  partially_shipped: { milestone: "shipped", unlessAfter: ["shipped", ...FURTHER] },
  shipped: { milestone: "shipped", unlessAfter: FURTHER },
  ready_for_pickup: { milestone: "ready_for_pickup", unlessAfter: ["shipped", ...FURTHER] },
  delivered: { milestone: "delivered", unlessAfter: ["exception", "refunded", "canceled"] },
  canceled: { milestone: "canceled", unlessAfter: [] },
};

/** Some senders have no events, and no one adjustment may end an order. Then the new status is the milestone. */
function markNewStatus(facts: Fact[], status: OrderStatus, statusBefore: () => OrderStatus): void {
  const news = STATUS_NEWS[status];
  const isCancellation = ({ adjustment, superseded }: Fact): boolean =>
    adjustment !== undefined && !superseded && kindOf(adjustment) === "cancellation" && isCompleted(adjustment);
  const update = facts.find(({ changed }) => changed?.includes("line_items"));
  const isTold = facts.some(({ event, adjustment, milestone }) => (event ? milestone : adjustment));
  const bearer = status === "canceled" ? (facts.findLast(isCancellation) ?? update) : isTold ? undefined : update;
  if (!news || !bearer) return;
  const before = statusBefore();
  if (before !== status && !news.unlessAfter.includes(before)) bearer.milestone = news.milestone;
}
