import { type DialectName, fingerprintOf, formatInstant, type Order, withTrueVersion } from "@waybill/ucp";
import { withNewerFields, withOmittedFields, withPermanentFields } from "./carry-over.ts";
import type { OrderStatus } from "./change.ts";
import { changedParts, fingerprintOfParts } from "./changed-parts.ts";
import { withStoredIds } from "./derived-ids.ts";
import { inTimeOrder, type Ledger, ledgerOf, progressOf, timeOf } from "./ledger.ts";
import { type LedgerFact, mergeLedger, type StatusMemory } from "./merge-ledger.ts";
import type { Fact } from "./news/fact.ts";
import { interpretFacts } from "./news/interpret.ts";
import { compareSnapshots, type Timing, type Verdict } from "./ordering.ts";
import { type Assessment, assessOrder } from "./truth/assess.ts";
import { type Background, isFromShopify, peaksAfter } from "./truth/background.ts";
import { ANY_TIME } from "./truth/times.ts";

export interface Snapshot extends Timing {
  order: Order;
  dialect: DialectName;
  /** Whether Waybill asked the merchant for it. */
  fetched?: boolean;
  /** Whether Shopify sent it, if that is known. Otherwise the order's id decides. */
  shopify?: boolean | undefined;
}

/** What the rules must remember about an order besides its content. It is stored as JSON. */
export interface History extends Timing, Background, StatusMemory {
  dialect: DialectName;
  fetchedAt?: number | undefined;
  /** The marks of progress that the ledger has from other snapshots, and that the current one lacks. */
  inherited: string[];
  /** The fingerprint of a later webhook that was set aside for its lack of history, for a fetched answer to confirm. */
  doubted?: string | undefined;
  /** The money that changes have said went back, where that is not what the order now says. */
  toldBack?: number | undefined;
}

/** The newest snapshot, with the union of all snapshots' ledgers in place of its own. */
export interface OrderState {
  order: Order;
  history: History;
}

export interface Application {
  outcome: "applied" | "unchanged" | "stale";
  /** Absent for an order's first snapshot. */
  verdict: Verdict | undefined;
  /** The snapshot's own time, whether or not it won. */
  sentAt: number;
  state: OrderState;
  status: OrderStatus;
  assessment: Assessment;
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

  const saying = ({ order }: OrderState): string =>
    fingerprintOf([fingerprintOfParts(withOmittedFields(sent, order)), [...incomingProgress]]);
  const fetchedAt = snapshot.fetched ? snapshot.receivedAt : undefined;
  const confirms =
    snapshot.fetched && stored?.history.doubted !== undefined && stored.history.doubted === saying(stored);
  const verdict =
    stored &&
    compareSnapshots(
      { ...snapshot, fetchedAt, confirms: confirms === true, progress: incomingProgress },
      { ...stored.history, progress: storedProgress },
    );
  const kept = verdict?.newer === false ? stored : undefined;
  const lacksHistory = kept && verdict?.by === "progress";
  const isDoubted = lacksHistory && !snapshot.fetched && snapshot.sentAt >= kept.history.sentAt;

  const merged = mergeLedger(storedLedger, stored?.history, incomingLedger, { newer: !kept, sentAt: snapshot.sentAt });
  const order = withTrueVersion(withLedger(kept?.order ?? incoming, merged.ledger));
  // An answer that lists less than we knew must not let an old webhook count as progress later.
  const isOwn = (mark: string): boolean =>
    kept
      ? storedProgress.has(mark)
      : incomingProgress.has(mark) || (fetchedAt !== undefined && storedProgress.has(mark));
  const { dialect, sentAt, receivedAt } = kept?.history ?? snapshot;
  const shopify = snapshot.shopify ?? stored?.history.shopify;
  const history: History = {
    dialect,
    sentAt,
    receivedAt,
    fetchedAt: Math.max(lacksHistory ? 0 : (fetchedAt ?? 0), stored?.history.fetchedAt ?? 0) || undefined,
    inherited: [...progressOf(merged.ledger)].filter((mark) => !isOwn(mark)).sort(),
    doubted: isDoubted ? saying(kept) : kept?.history.doubted,
    shopify: shopify === isFromShopify(order, { dialect }) ? undefined : shopify,
    peaks: peaksAfter(stored?.history.peaks, stored ? [stored.order, sent] : [sent], order),
    ...merged.memory,
  };

  const timestamp = formatInstant(snapshot.sentAt);
  const facts = ledgerFacts(merged.facts, timestamp);
  if (!stored) facts.unshift({ type: "order.created", timestamp });
  else if (!kept) facts.push(...updateFacts(stored, { order, history }, timestamp));

  const assessment = assessOrder(order, history);
  const toldBack = interpretFacts(facts, order, assessment, stored);
  const outcome = kept ? "stale" : facts.length > 0 ? "applied" : "unchanged";
  const state = { order, history: { ...history, toldBack } };
  return { outcome, verdict, sentAt: snapshot.sentAt, state, status: assessment.status, assessment, facts };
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

function ledgerFacts(facts: LedgerFact[], sentAt: string): Fact[] {
  return inTimeOrder(facts, (fact) => fact.event ?? fact.adjustment).map(({ type, edited, event, adjustment }) => {
    const time = timeOf(event ?? adjustment);
    return {
      type,
      timestamp: edited || time === ANY_TIME.to ? sentAt : formatInstant(time),
      event,
      adjustment,
      edited,
    };
  });
}

function updateFacts(before: OrderState, after: OrderState, timestamp: string): Fact[] {
  const isUpgrade = before.history.dialect === "2026-01-23" && after.history.dialect !== "2026-01-23";
  const changed = changedParts(isUpgrade ? withNewerFields(before.order, after.order) : before.order, after.order);
  return changed.length > 0 ? [{ type: "order.updated", timestamp, changed }] : [];
}
