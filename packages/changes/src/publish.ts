import {
  type Adjustment,
  type FulfillmentEvent,
  isObject,
  type LineItem,
  type LineReference,
  merchantName,
  type Order,
  unitOf,
  webLink,
} from "@waybill/ucp";
import type { Change, Item, OrderStatus, PublishedAdjustment, PublishedEvent } from "./change.ts";
import { estimateFor, estimatesOf } from "./news/estimates.ts";
import type { Fact } from "./news/fact.ts";
import { clip, type Redactor, redactorFor } from "./redact.ts";
import { grandTotalOf } from "./truth/amounts.ts";
import { isFinished } from "./truth/assess.ts";
import { summaryOf } from "./wording/summary.ts";

const SHORT_TEXT = 200;
const LONG_TEXT = 1000;
const MAX_TOTALS = 20;
const MAX_CHANGED_PARTS = 50;
const MAX_ITEMS = 50;

/** With the limits above, this keeps any change well inside a queue message of 128,000 bytes. */
const MAX_LINES_JSON = 20_000;
const MAX_ITEMS_JSON = 8000;
/** For all the changes of one snapshot, which may be 10,000. */
const MAX_ALL_ITEMS_JSON = 2_000_000;

/** The order that facts are about, and the sequence number of its latest change so far. */
export interface Subject {
  key: string;
  merchant: string;
  /** What people call the merchant. Its host, unless given. */
  merchantName?: string | undefined;
  reference: string | null;
  status: OrderStatus;
  order: Order;
  sequence: number;
}

/**
 * Numbers an order's facts and gives them their public form. Only named fields are copied, so whatever else a merchant
 * puts in an event stays out of notifications.
 */
export function publishFacts(facts: Fact[], subject: Subject): Change[] {
  if (facts.length === 0) return [];
  const { key, merchant, reference, status, order } = subject;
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
    merchant_name: clip(subject.merchantName ?? merchantName(merchant), SHORT_TEXT),
    total: grandTotalOf(order.totals) ?? null,
  };
  const itemsOf = itemPublisher(order, redact, Math.min(MAX_ITEMS_JSON, MAX_ALL_ITEMS_JSON / facts.length));
  const estimates = estimatesOf(order);
  const wholeOrder = order.line_items.slice(0, MAX_ITEMS).map(({ id, quantity }) => ({ id, quantity: quantity.total }));

  return facts.map((fact, index) => {
    const { type, timestamp, event, adjustment, changed, superseded = false, previousEstimate } = fact;
    const sequence = subject.sequence + index + 1;
    const lines = fact.lines ?? (event ?? adjustment)?.line_items ?? (adjustment ? [] : wholeOrder);
    const isAwaited = !isFinished(status) && fact.meaning !== "delivered" && fact.meaning !== "picked_up";
    const estimate = isAwaited
      ? estimateFor(estimates, adjustment || lines.length === 0 ? wholeOrder : lines)
      : undefined;
    const data: Change["data"] = {
      sequence,
      order: summary,
      event: event && publishEvent(event, fact, redact),
      adjustment: adjustment && publishAdjustment(adjustment, fact, redact),
      changed: changed?.slice(0, MAX_CHANGED_PARTS).map((part) => clip(part, 64)),
      superseded,
      milestone: fact.milestone ?? null,
      items: itemsOf(lines),
      estimate: estimate === undefined ? null : redact.text(estimate, SHORT_TEXT),
      previous_estimate: previousEstimate && redact.text(previousEstimate, SHORT_TEXT),
    };
    data.summary = summaryOf({ type, data });
    return { id: ["chg", key.replace(/^ord_/, ""), sequence].join("_"), type, timestamp, data };
  });
}

/** Each line's title and picture are redacted once, however many changes name it. */
function itemPublisher({ line_items }: Order, redact: Redactor, room: number): (lines: LineReference[]) => Item[] {
  const byId = new Map(line_items.map((line) => [line.id, line]));
  const published = new Map<string, Item>();
  const publish = ({ id, item, quantity }: LineItem): Item => ({
    id,
    title: redact.text(item.title ?? item.id ?? id, SHORT_TEXT),
    quantity: quantity.total,
    quantity_unit: unitOf(item.quantity_unit),
    image_url: redact.url(webLink(item.image_url)),
  });
  return (lines) => {
    const items = lines.slice(0, MAX_ITEMS).flatMap(({ id, quantity }) => {
      const line = byId.get(id);
      if (!line) return [];
      const item = published.get(id) ?? publish(line);
      published.set(id, item);
      return { ...item, quantity: quantity ?? item.quantity };
    });
    return within(room, items);
  };
}

/** As many of a list's first elements as fit in so many characters of JSON. */
function within<Element>(characters: number, list: Element[]): Element[] {
  let room = characters;
  const firstLeftOut = list.findIndex((element) => {
    room -= JSON.stringify(element).length + 1;
    return room < 0;
  });
  return firstLeftOut < 0 ? list : list.slice(0, firstLeftOut);
}

function publishEvent(event: FulfillmentEvent, { meaning }: Fact, redact: Redactor): PublishedEvent {
  const line_items = publishLines(event.line_items);
  return {
    id: event.id,
    type: clip(event.type, SHORT_TEXT),
    meaning,
    occurred_at: event.occurred_at,
    tracking_number: event.tracking_number && clip(event.tracking_number, SHORT_TEXT),
    tracking_url: redact.url(event.tracking_url),
    carrier: event.carrier && redact.text(event.carrier, SHORT_TEXT),
    description: event.description && redact.text(event.description, LONG_TEXT),
    line_items,
    truncated: line_items.length < event.line_items.length || undefined,
  };
}

function publishAdjustment(adjustment: Adjustment, { amountReturned }: Fact, redact: Redactor): PublishedAdjustment {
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
    amount_returned: amountReturned,
    truncated: isCut || undefined,
  };
}

function publishLines(lines: LineReference[]): PublishedEvent["line_items"] {
  const published = lines.map(({ id, quantity, measure }) => {
    const [unit, value] = [unitOf(measure), isObject(measure) ? measure.value : undefined];
    return unit && typeof value === "number" ? { id, quantity, measure: { ...unit, value } } : { id, quantity };
  });
  return within(MAX_LINES_JSON, published);
}
