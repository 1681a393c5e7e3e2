import {
  canonicalWord,
  formatMoney,
  formatQuantity,
  type LineItem,
  merchantName,
  type Order,
  type Total,
  webLink,
  wordToLabel,
} from "@waybill/ucp";
import type { Change } from "./change.ts";
import { clip } from "./redact.ts";
import { grandTotalOf } from "./status.ts";

/** A change in words. Every string is plain text, and much of it is the merchant's: escape it where it is shown. */
export interface Description {
  headline: string;
  details: Array<[label: string, text: string]>;
  items: string[];
  /** Both links are http(s) or absent. */
  trackingUrl?: string | undefined;
  orderUrl?: string | undefined;
}

const MAX_ITEMS = 20;

const HEADLINES = new Map([
  ["order.created", "Order placed"],
  ["order.updated", "Order updated"],
  ["order.deleted", "Order deleted by the merchant"],
  ["order.stalled", "No news for a while"],
  ["fulfillment.processing", "Being prepared"],
  ["fulfillment.confirmed", "Confirmed by the carrier"],
  ["fulfillment.carrier_picked_up", "Collected by the carrier"],
  ["fulfillment.failed_attempt", "Delivery attempt failed"],
  ["fulfillment.buyer_action_required", "Action needed for delivery"],
  ["fulfillment.canceled", "Shipment canceled"],
]);

const PART_NAMES = new Map([
  ["line_items", "items"],
  ["expectations", "delivery details"],
  ["permalink_url", "order link"],
]);

/** Describes a change for people. With the order's snapshot it also names the items and the order's total. */
export function describeChange(change: Change, order?: Order, locale?: string): Description {
  const { order: summary, event, adjustment, changed } = change.data;
  const money = (amount: number | undefined): string | undefined =>
    amount === undefined ? undefined : formatMoney(amount, summary.currency, locale);
  const isPlacement = change.type === "order.created";
  const amount = amountOf(adjustment?.totals);

  const details: Array<[string, string | undefined]> = [
    ["Order", `${summary.label ?? summary.id} at ${merchantName(summary.merchant)}`],
    ["Total", money(isPlacement ? grandTotalOf(order?.totals) : undefined)],
    [amount !== undefined && amount < 0 ? "Amount returned" : "Amount", money(amount && Math.abs(amount))],
    ["Carrier", event?.carrier],
    ["Tracking number", event?.tracking_number],
    ["Changed", changed?.map((part) => PART_NAMES.get(part) ?? part.replaceAll("_", " ")).join(", ")],
    ["Note", (event ?? adjustment)?.description],
  ];
  const placedLines = order?.line_items.map(({ id, quantity }) => ({ id, quantity: quantity.total }));
  const lines = (isPlacement ? placedLines : (event ?? adjustment)?.line_items) ?? [];
  return {
    headline: headlineOf(change),
    details: details.filter((detail): detail is [string, string] => Boolean(detail[1])),
    items: describeLines(lines, (id) => order?.line_items.find((line) => line.id === id)?.item, MAX_ITEMS, locale),
    trackingUrl: webLink(event?.tracking_url),
    orderUrl: webLink(summary.permalink_url),
  };
}

function headlineOf({ type, data: { event, adjustment } }: Change): string {
  const edited = type.split(".")[2] === "updated";
  if (adjustment) {
    const state = edited ? "updated" : canonicalWord(adjustment.status).replaceAll("_", " ");
    return `${wordToLabel(canonicalWord(adjustment.type))} ${state}`;
  }
  const word = event ? canonicalWord(event.type) : type;
  const headline = HEADLINES.get(event ? `fulfillment.${word}` : type) ?? wordToLabel(word);
  return edited ? `${headline}: details updated` : headline;
}

/** The first `limit` lines as "2 × Teapot", and then how many more there are. */
export function describeLines(
  lines: Array<{ id: string; quantity?: number | undefined }>,
  itemOf: (lineId: string) => LineItem["item"] | undefined,
  limit: number,
  locale?: string,
): string[] {
  const described = lines.slice(0, limit).map(({ id, quantity }) => {
    const item = itemOf(id);
    const title = clip(item?.title ?? id, 120);
    return quantity === undefined ? title : `${clip(formatQuantity(Math.abs(quantity), item, locale), 40)} × ${title}`;
  });
  return lines.length > limit ? [...described, `and ${lines.length - limit} more`] : described;
}

/** What an adjustment comes to: its grand total, or else its only total. */
export function amountOf(totals: Total[] | undefined): number | undefined {
  return grandTotalOf(totals) ?? (totals?.length === 1 ? totals[0]?.amount : undefined);
}
