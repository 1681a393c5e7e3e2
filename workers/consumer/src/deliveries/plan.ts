import type { OrderState } from "@waybill/changes";
import type { BatchWrite, DeliveryOutcome, OrderRow, OrderWrite, Precedent, Probe } from "@waybill/store";
import { deliveriesFailed } from "../alerts.ts";
import type { Arrival } from "./arrival.ts";
import { type Decision, decide } from "./decide.ts";

/**
 * Why deliveries are being processed. `first` and `failed` pass over any that D1 already has; `failed` records the
 * others without applying them; `replay` decides again.
 */
export type Mode = "first" | "replay" | "failed";

/** One delivery with all that is known about it. */
export interface Case extends Arrival {
  probe: Probe;
  precedent: Precedent;
}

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
    const current = written.get(key) ?? (before && { facts: before.row, state: before.state });
    const decision = decide({ ...each, precedent: earlier.addTo(each.precedent, each.probe) }, current, mode, now);
    if (decision.order)
      written.set(key, { ...decision.order, before: before && { row: before.row, order: before.state.order } });
    earlier.note(each.probe, decision.order !== undefined);
    decided.push([each, decision]);
  }

  const orders = [...written.values()];
  const failed = decided.filter(([{ precedent }, { outcome }]) => outcome === "failed" && precedent.outcome === null);
  const write: BatchWrite = {
    deliveries: decided.map(([each, decision]) => toDecidedDelivery(each, decision)),
    orders,
    changes: decided.flatMap(([{ probe }, { changes }]) => changes.map((change) => ({ change, deliveryId: probe.id }))),
    lookups: decided.flatMap(([, { lookup }]) => lookup ?? []),
    newMerchants: [
      ...new Set(cases.filter(({ precedent }) => precedent.orders === null).map(({ probe }) => probe.merchant)),
    ],
    newlyRegistered: orders
      .filter(({ facts, before }) => facts.registered && !before?.row.registered)
      .map(({ facts }) => facts.key),
    alert:
      failed.length > 0
        ? deliveriesFailed(
            failed.map(([{ probe }]) => probe.id),
            now,
          )
        : undefined,
  };
  const results = decided.map(([{ probe }, { outcome, changes }]): [string, Result] => [
    probe.id,
    { outcome, order: probe.order_key, changes: changes.length },
  ]);
  return { write, results: new Map(results) };
}

function toDecidedDelivery({ message, probe, precedent }: Case, decision: Decision): BatchWrite["deliveries"][number] {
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

/** What D1 would have said about a delivery, had those before it in the batch been committed already. */
class EarlierInBatch {
  readonly #digestsByWebhook = new Map<string, Set<string>>();
  readonly #processed = new Set<string>();

  note(probe: Probe, wasProcessed: boolean): void {
    const webhook = webhookOf(probe);
    if (webhook)
      this.#digestsByWebhook.set(webhook, (this.#digestsByWebhook.get(webhook) ?? new Set<string>()).add(probe.digest));
    if (wasProcessed) this.#processed.add(`${webhook} ${probe.digest}`).add(`${probe.order_key} ${probe.digest}`);
  }

  addTo(precedent: Precedent, probe: Probe): Precedent {
    const webhook = webhookOf(probe);
    const digests = [...(this.#digestsByWebhook.get(webhook) ?? [])];
    return {
      ...precedent,
      is_duplicate:
        precedent.is_duplicate || Number(webhook !== "" && this.#processed.has(`${webhook} ${probe.digest}`)),
      id_reused: precedent.id_reused || Number(digests.some((digest) => digest !== probe.digest)),
      body_known: precedent.body_known || Number(this.#processed.has(`${probe.order_key} ${probe.digest}`)),
    };
  }
}

function webhookOf({ merchant, webhook_id }: Probe): string {
  return webhook_id === null ? "" : `${merchant} ${webhook_id}`;
}
