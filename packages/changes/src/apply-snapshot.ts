import { type Adjustment, type DialectName, type FulfillmentEvent, formatInstant, type Order } from "@waybill/ucp";
import { withNewerFields, withOmittedFields, withPermanentFields } from "./carry-over.ts";
import type { OrderStatus } from "./change.ts";
import { changedParts } from "./changed-parts.ts";
import { withStoredIds } from "./derived-ids.ts";
import { eventIdentity, inTimeOrder, type Ledger, ledgerOf, progressOf } from "./ledger.ts";
import { type LedgerFact, mergeLedger } from "./merge-ledger.ts";
import { compareSnapshots, type Timing, type Verdict } from "./ordering.ts";
import { followShipments, type Shipments } from "./shipments.ts";
import { statusOf } from "./status.ts";

export interface Snapshot extends Timing {
  order: Order;
  dialect: DialectName;
  /** Whether Waybill asked the merchant for it. */
  fetched?: boolean;
}

/** What the rules must remember about an order besides its content. It is stored as JSON. */
export interface History extends Timing {
  dialect: DialectName;
  fetchedAt?: number | undefined;
  /** The marks of progress that the ledger has from other snapshots, and that the current one lacks. */
  inherited: string[];
  pastStatuses: string[];
}

/** The newest snapshot, with the union of all snapshots' ledgers in place of its own. */
export interface OrderState {
  order: Order;
  history: History;
}

/** A change before it has its place in the order's sequence. */
export interface Fact {
  type: string;
  timestamp: string;
  event?: FulfillmentEvent | undefined;
  adjustment?: Adjustment | undefined;
  changed?: string[];
  superseded?: boolean;
}

export interface Application {
  outcome: "applied" | "unchanged" | "stale";
  /** Absent for an order's first snapshot. */
  verdict: Verdict | undefined;
  /** The snapshot's own time, whether or not it won. */
  sentAt: number;
  state: OrderState;
  status: OrderStatus;
  facts: Fact[];
}

const EMPTY_LEDGER: Ledger = { events: new Map(), adjustments: new Map() };

/**
 * Folds one snapshot into an order's state, and says what is new. Any order of arrival, with any repeats, ends in the
 * same state. Neither argument is modified.
 *
 * @example
 * const { state, facts } = applySnapshot(stored, { order, dialect, sentAt, receivedAt: Date.now() });
 */
export function applySnapshot(stored: OrderState | undefined, snapshot: Snapshot): Application {
  const sent = stored ? withStoredIds(snapshot.order, stored.order) : snapshot.order;
  const incoming = stored ? completeFrom(stored, { ...snapshot, order: sent }) : sent;
  const incomingLedger = ledgerOf(incoming);
  // What an answer has borrowed from the stored ledger is no progress of its own.
  const incomingProgress = progressOf(snapshot.fetched ? ledgerOf(sent) : incomingLedger);
  const storedLedger = stored ? ledgerOf(stored.order) : EMPTY_LEDGER;
  const storedProgress = progressOf(storedLedger);
  for (const mark of stored?.history.inherited ?? []) storedProgress.delete(mark);

  const fetchedAt = snapshot.fetched ? snapshot.receivedAt : undefined;
  const verdict =
    stored &&
    compareSnapshots(
      { ...snapshot, fetchedAt, progress: incomingProgress },
      { ...stored.history, progress: storedProgress },
    );
  const kept = verdict?.newer === false ? stored : undefined;

  const merged = mergeLedger(storedLedger, incomingLedger, !kept, stored?.history.pastStatuses ?? []);
  const order = withLedger(kept?.order ?? incoming, merged.ledger);
  // An answer that lists less than we knew must not let an old webhook count as progress later.
  const isOwn = (mark: string): boolean =>
    kept
      ? storedProgress.has(mark)
      : incomingProgress.has(mark) || (fetchedAt !== undefined && storedProgress.has(mark));
  const { dialect, sentAt, receivedAt } = kept?.history ?? snapshot;
  const history: History = {
    dialect,
    sentAt,
    receivedAt,
    fetchedAt: Math.max(fetchedAt ?? 0, stored?.history.fetchedAt ?? 0) || undefined,
    inherited: [...progressOf(merged.ledger)].filter((mark) => !isOwn(mark)).sort(),
    pastStatuses: merged.pastStatuses,
  };

  const shipments = followShipments(order);
  const timestamp = formatInstant(snapshot.sentAt);
  const facts = ledgerFacts(merged.facts, shipments, timestamp);
  if (!stored) facts.unshift({ type: "order.created", timestamp });
  else if (!kept) facts.push(...updateFacts(stored, { order, history }, timestamp));

  const outcome = kept ? "stale" : facts.length > 0 ? "applied" : "unchanged";
  return {
    outcome,
    verdict,
    sentAt: snapshot.sentAt,
    state: { order, history },
    status: statusOf(order, shipments),
    facts,
  };
}

/** The snapshot's order, with what it is silent about taken from the stored one. */
function completeFrom(stored: OrderState, { order, dialect, fetched }: Snapshot): Order {
  if (fetched) return withOmittedFields(order, stored.order);
  const completed = withPermanentFields(order, stored.order);
  return dialect === "2026-01-23" ? withNewerFields(completed, stored.order) : completed;
}

function withLedger(order: Order, { events, adjustments }: Ledger): Order {
  return {
    ...order,
    fulfillment: { ...order.fulfillment, events: inTimeOrder(events.values(), (event) => event) },
    adjustments: inTimeOrder(adjustments.values(), (adjustment) => adjustment),
  };
}

function ledgerFacts(facts: LedgerFact[], { superseded }: Shipments, sentAt: string): Fact[] {
  return inTimeOrder(facts, (fact) => fact.event ?? fact.adjustment).map(({ type, edited, event, adjustment }) => ({
    type,
    timestamp: edited ? sentAt : ((event ?? adjustment).occurred_at ?? sentAt),
    event,
    adjustment,
    superseded: event !== undefined && superseded.has(eventIdentity(event)),
  }));
}

function updateFacts(before: OrderState, after: OrderState, timestamp: string): Fact[] {
  const isUpgrade = before.history.dialect === "2026-01-23" && after.history.dialect !== "2026-01-23";
  const changed = changedParts(isUpgrade ? withNewerFields(before.order, after.order) : before.order, after.order);
  return changed.length > 0 ? [{ type: "order.updated", timestamp, changed }] : [];
}
