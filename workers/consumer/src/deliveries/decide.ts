import {
  type Application,
  applySnapshot,
  type Change,
  isFinished,
  type OrderState,
  publishFacts,
  type Snapshot,
  senderTimeOf,
} from "@waybill/changes";
import type { DeliveryOutcome, Envelope, Lookup, OrderFacts } from "@waybill/store";
import {
  formatInstant,
  isShopifyMerchant,
  MAX_LEDGER_ENTRIES,
  MAX_ORDER_CHARACTERS,
  type Order,
  type ReadableOrder,
  type Warning,
} from "@waybill/ucp";
import { REASONS, WARNINGS } from "./explanations.ts";
import type { Case, Mode } from "./plan.ts";

interface CurrentOrder {
  facts: OrderFacts;
  state: OrderState;
}

export interface Decision {
  outcome: DeliveryOutcome;
  reason: string | null;
  warnings: Warning[];
  changes: Change[];
  /** The order afterwards, if the snapshot got as far as being compared with it. */
  order?: CurrentOrder;
  lookup?: Lookup | undefined;
}

/** What one delivery means. The checks run in this order, and the first that applies gives the outcome. */
export function decide(each: Case, current: CurrentOrder | undefined, mode: Mode, now: number): Decision {
  const { message, reading, precedent } = each;
  const warnings = warningsOnArrival(each);
  const stop = (outcome: DeliveryOutcome, reason: string): Decision => ({ outcome, reason, warnings, changes: [] });

  if (precedent.tombstone) return { ...stop("erased", REASONS[precedent.tombstone]), warnings: [] };
  if (mode === "failed") return stop("failed", REASONS.retriesExhausted);
  if (!reading) throw new Error(`The body of ${message.envelope.id} is not in R2`);
  if (precedent.is_duplicate) return stop("duplicate", REASONS.duplicate);
  if (!reading.ok && reading.path === "$" && current && isDeletion(message.envelope)) {
    return { ...deleteWithoutSnapshot(each, current, now), reason: null, warnings };
  }
  if (!reading.ok) return stop("invalid", reading.reason);
  if (precedent.orders === "registered" && !precedent.registered && !current?.facts.registered)
    return stop("held", REASONS.held);

  const application = applySnapshot(current?.state, snapshotOf(message.envelope, reading));
  if (hasOutgrownLimits(application.state.order, reading.order, message.envelope))
    return stop("invalid", REASONS.orderFull);

  const doubt = doubtAbout(each, application, current);
  const { order, changes } = advanceOrder(each, application, current, now);
  const outcome = application.outcome === "unchanged" && changes.length > 0 ? "applied" : application.outcome;
  return {
    outcome,
    reason: outcome === "stale" && application.verdict ? REASONS.stale[application.verdict.by] : null,
    warnings: doubt ? [...warnings, WARNINGS[doubt]] : warnings,
    changes,
    order,
    lookup: lookupFor(each, order, doubt, current, now),
  };
}

/** One snapshot is bounded by its body, but an order also keeps what earlier ones brought. */
function hasOutgrownLimits(merged: Order, sent: Order, { scheme }: Envelope): boolean {
  const entriesOf = ({ fulfillment, adjustments }: Order): number => fulfillment.events.length + adjustments.length;
  if (entriesOf(merged) > MAX_LEDGER_ENTRIES) return true;
  const keepsMore = entriesOf(merged) > entriesOf(sent) || scheme === "fetch";
  return keepsMore && JSON.stringify(merged).length > MAX_ORDER_CHARACTERS;
}

function warningsOnArrival({ message: { envelope }, reading, precedent }: Case): Warning[] {
  const read = reading?.ok ? reading : undefined;
  // The edge sees only headers, and UCP 2026-01-23 has the id and the time in the body.
  const isInBody = ({ code }: Warning): boolean =>
    (code === "webhook_id_missing" && read?.eventId !== undefined) ||
    (code === "timestamp_missing" && read?.createdAt !== undefined);
  return [
    ...envelope.warnings.filter((warning) => !isInBody(warning)),
    ...(read?.warnings ?? []),
    ...(precedent.id_reused && !precedent.is_duplicate ? [WARNINGS.webhook_id_reused] : []),
  ];
}

function snapshotOf(envelope: Envelope, { order, dialect, createdAt }: ReadableOrder): Snapshot {
  const { receivedAt } = envelope;
  if (envelope.scheme !== "fetch")
    return { order, dialect, receivedAt, sentAt: senderTimeOf({ ...envelope, createdAt }) };
  // Webhooks are stamped in whole seconds, and one sent later in the second of the fetch must not look older.
  return { order, dialect, receivedAt, sentAt: receivedAt - (receivedAt % 1000), fetched: true };
}

type Doubt = "history_missing" | "body_repeated";

/** The two cases in which the rules give an answer, but only the merchant can say whether it is right. */
function doubtAbout(
  { message: { envelope }, precedent }: Case,
  { verdict, outcome, sentAt }: Application,
  current: CurrentOrder | undefined,
): Doubt | undefined {
  if (!verdict || !current || envelope.scheme === "fetch" || sentAt <= current.state.history.sentAt) return undefined;
  if (verdict.by === "progress" && !verdict.newer) return "history_missing";
  const isRepeat = outcome === "applied" && verdict.sameProgress && precedent.body_known && !envelope.sentAtSigned;
  return isRepeat ? "body_repeated" : undefined;
}

function advanceOrder(
  { message: { envelope }, probe, precedent }: Case,
  { state, status, facts, sentAt }: Pick<Application, "state" | "status" | "facts" | "sentAt">,
  current: CurrentOrder | undefined,
  now: number,
): { order: CurrentOrder; changes: Change[] } {
  const before = current?.facts;
  const isNewlyDeleted = isDeletion(envelope) && !before?.deleted;
  const news = isNewlyDeleted ? [...facts, { type: "order.deleted", timestamp: formatInstant(sentAt) }] : facts;
  const subject = {
    key: probe.order_key ?? "",
    merchant: probe.merchant,
    reference: before?.reference ?? precedent.reference,
    status,
    sequence: before?.sequence ?? 0,
  };
  const changes = publishFacts(news, { ...subject, order: state.order });
  const deleted = isNewlyDeleted ? 1 : (before?.deleted ?? 0);
  const isQuiet = before !== undefined && changes.length === 0;
  const after: OrderFacts = {
    ...subject,
    sequence: subject.sequence + changes.length,
    registered: before?.registered || precedent.registered,
    deleted,
    phase: deleted || isFinished(status) ? "finished" : isQuiet && before.phase === "stalled" ? "stalled" : "open",
    updated_at: isQuiet ? before.updated_at : now,
  };
  return { order: { facts: after, state }, changes };
}

const isDeletion = ({ topic }: Envelope): boolean => topic === "orders/delete";

/** Shopify's agent webhooks send the order's last state with a deletion. Its other webhooks send only the id. */
function deleteWithoutSnapshot(
  each: Case,
  current: CurrentOrder,
  now: number,
): Pick<Decision, "outcome" | "order" | "changes"> {
  const nothingNew = {
    state: current.state,
    status: current.facts.status,
    facts: [],
    sentAt: senderTimeOf(each.message.envelope),
  };
  const { order, changes } = advanceOrder(each, nothingNew, current, now);
  return { outcome: changes.length > 0 ? "applied" : "unchanged", order, changes };
}

function lookupFor(
  { probe, precedent }: Case,
  { facts, state }: CurrentOrder,
  doubt: Doubt | undefined,
  before: CurrentOrder | undefined,
  now: number,
): Lookup | undefined {
  if (isShopifyMerchant(probe.merchant)) return undefined;
  const order = { order_key: facts.key, merchant: facts.merchant, order_id: state.order.id };
  if (doubt) return { ...order, reason: doubt, due_at: now };
  const hasOpened = facts.phase === "open" && (before?.facts.phase ?? "finished") === "finished";
  return hasOpened && precedent.poll_minutes
    ? { ...order, reason: "poll", due_at: now + precedent.poll_minutes * 60_000 }
    : undefined;
}
