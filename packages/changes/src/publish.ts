import type { Adjustment, FulfillmentEvent, LineReference, Order } from "@waybill/ucp";
import type { Fact } from "./apply-snapshot.ts";
import type { Change, OrderStatus, PublishedAdjustment, PublishedEvent } from "./change.ts";
import { clip, type Redactor, redactorFor } from "./redact.ts";

const SHORT_TEXT = 200;
const LONG_TEXT = 1000;
const MAX_TOTALS = 20;
const MAX_CHANGED_PARTS = 50;

/** With the limits above, this keeps any change well inside a queue message of 128,000 bytes. */
const MAX_LINE_ID_CHARACTERS = 10_000;

/** The order that facts are about, and the sequence number of its latest change so far. */
export interface Subject {
  key: string;
  merchant: string;
  reference: string | null;
  status: OrderStatus;
  order: Order;
  sequence: number;
}

/**
 * Numbers an order's facts and gives them their public form. Only named fields are copied, so whatever else a merchant
 * puts in an event stays out of notifications.
 */
export function publishFacts(facts: Fact[], { key, merchant, reference, status, order, sequence }: Subject): Change[] {
  if (facts.length === 0) return [];
  const redact = redactorFor(order);
  const summary = {
    key,
    id: order.id,
    merchant,
    label: order.label === undefined ? null : redact.text(order.label, SHORT_TEXT),
    status,
    currency: order.currency ?? null,
    permalink_url: redact.url(order.permalink_url) ?? null,
    reference,
  };
  return facts.map(({ type, timestamp, event, adjustment, changed, superseded = false }, index) => ({
    id: `chg_${key.replace(/^ord_/, "")}_${sequence + index + 1}`,
    type,
    timestamp,
    data: {
      sequence: sequence + index + 1,
      order: summary,
      event: event && publishEvent(event, redact),
      adjustment: adjustment && publishAdjustment(adjustment, redact),
      changed: changed?.slice(0, MAX_CHANGED_PARTS).map((part) => clip(part, 64)),
      superseded,
    },
  }));
}

function publishEvent(event: FulfillmentEvent, redact: Redactor): PublishedEvent {
  const line_items = publishLines(event.line_items);
  return {
    id: event.id,
    type: clip(event.type, SHORT_TEXT),
    occurred_at: event.occurred_at,
    tracking_number: event.tracking_number && clip(event.tracking_number, SHORT_TEXT),
    tracking_url: redact.url(event.tracking_url),
    carrier: event.carrier && redact.text(event.carrier, SHORT_TEXT),
    description: event.description && redact.text(event.description, LONG_TEXT),
    line_items,
    truncated: line_items.length < event.line_items.length || undefined,
  };
}

function publishAdjustment(adjustment: Adjustment, redact: Redactor): PublishedAdjustment {
  const line_items = adjustment.line_items && publishLines(adjustment.line_items);
  const totals = adjustment.totals?.slice(-MAX_TOTALS).map(({ type, amount, display_text }) => ({
    type: clip(type, 64),
    amount,
    display_text: display_text && redact.text(display_text, SHORT_TEXT),
  }));
  const isCut = line_items?.length !== adjustment.line_items?.length || totals?.length !== adjustment.totals?.length;
  return {
    id: adjustment.id,
    type: clip(adjustment.type, SHORT_TEXT),
    status: clip(adjustment.status, SHORT_TEXT),
    occurred_at: adjustment.occurred_at,
    description: adjustment.description && redact.text(adjustment.description, LONG_TEXT),
    line_items,
    totals,
    truncated: isCut || undefined,
  };
}

function publishLines(lines: LineReference[]): PublishedEvent["line_items"] {
  let room = MAX_LINE_ID_CHARACTERS;
  const firstLeftOut = lines.findIndex(({ id }) => {
    room -= id.length + 10;
    return room < 0;
  });
  return lines.slice(0, firstLeftOut < 0 ? undefined : firstLeftOut).map(({ id, quantity }) => ({ id, quantity }));
}
