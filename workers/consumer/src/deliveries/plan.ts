import type { OrderState } from "@waybill/changes";
import type { BatchWrite, DecidedDelivery, DeliveryOutcome, OrderRow, OrderWrite } from "@waybill/store";
import { deliveriesFailed } from "../alerts.ts";
import type { Case, Mode } from "./case.ts";
import { type Decision, decide } from "./decide.ts";
import { EarlierInBatch } from "./earlier-in-batch.ts";

export interface StoredOrder {
  row: OrderRow;
  state: OrderState;
}

export interface Result {
  outcome: DeliveryOutcome;
  order: string | null;
  changes: number;
}

/** Decides a batch one delivery at a time, each seeing the effect of those before it. It does no I/O. */
export function planBatch(
  cases: Case[],
  stored: Map<string, StoredOrder>,
  mode: Mode,
  now: number,
): { write: BatchWrite; results: Map<string, Result> } {
  const written = new Map<string, OrderWrite>();
  const earlier = new EarlierInBatch();
  const decided: Array<[Case, Decision]> = [];

  for (const each of cases) {
    const key = each.probe.order_key ?? "";
    const before = stored.get(key);
    const current = written.get(key) ?? (before && { header: before.row, state: before.state });
    const decision = decide({ ...each, precedent: earlier.addTo(each.precedent, each.probe) }, current, mode, now);
    const replaced = before && { row: before.row, order: before.state.order };
    if (decision.order) written.set(key, { ...decision.order, before: replaced });
    earlier.note(each.probe, decision.order !== undefined);
    decided.push([each, decision]);
  }

  const failedIds = decided.filter(([, { outcome }]) => outcome === "failed").map(([{ probe }]) => probe.id);
  const unknownMerchants = cases
    .filter(({ precedent }) => precedent.orders === null)
    .map(({ probe }) => probe.merchant);
  const write: BatchWrite = {
    deliveries: decided.map(([each, decision]) => toDecidedDelivery(each, decision)),
    orders: [...written.values()],
    changes: decided.flatMap(([{ probe }, { changes }]) => changes.map((change) => ({ change, deliveryId: probe.id }))),
    lookups: decided.flatMap(([, { lookup }]) => lookup ?? []),
    newMerchants: [...new Set(unknownMerchants)],
    alert: failedIds.length > 0 ? deliveriesFailed(failedIds, now) : undefined,
  };
  const results = decided.map(([{ probe }, { outcome, changes }]): [string, Result] => [
    probe.id,
    { outcome, order: probe.order_key, changes: changes.length },
  ]);
  return { write, results: new Map(results) };
}

function toDecidedDelivery({ message, probe, precedent }: Case, decision: Decision): DecidedDelivery {
  const first = precedent.first_sequence ?? decision.changes[0]?.data.sequence;
  const last = decision.changes.at(-1)?.data.sequence ?? precedent.last_sequence;
  // A replay that finds nothing new does not undo the fact that the delivery was applied.
  const staysApplied = precedent.outcome === "applied" && decision.outcome !== "erased";
  return {
    message,
    probe: { ...probe, stamp: precedent.stamp },
    outcome: staysApplied ? "applied" : decision.outcome,
    reason: staysApplied ? null : decision.reason,
    warnings: decision.warnings,
    sequences: first && last ? [first, last] : undefined,
    previous: precedent.outcome,
  };
}
