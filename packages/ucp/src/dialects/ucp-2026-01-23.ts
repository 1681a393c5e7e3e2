import { isObject } from "../json-object.ts";
import type { Fields } from "../read/fields.ts";
import { UCP_VERSION } from "../version.ts";
import { canonicalWord } from "../words.ts";
import type { Dialect } from "./dialect.ts";

const REDUCTIONS = new Set(["refund", "refund_transaction", "return", "credit", "cancellation"]);
const DISCOUNTS = new Set<unknown>(["discount", "items_discount"]);

/** UCP before 2026-04-08: unsigned amounts and quantities, and a few older names. */
export const ucp20260123 = {
  name: "2026-01-23",

  // Some senders name a later version, or none, and still write the old shape.
  recognises: (order: Fields): boolean =>
    isEarlierVersion(order.value.ucp) ||
    order.list("totals").some(({ value }) => value.type === "shipping") ||
    order
      .list("adjustments")
      .some((adjustment) => hasBareAmount(adjustment) || typeOf(adjustment) === "order_cancel") ||
    eventsOf(order).some((event) => typeOf(event) === "fulfillment_created"),

  translate(order: Fields): void {
    translateTotals(order);
    for (const line of order.list("line_items")) {
      translateTotals(line);
      if (isObject(line.value.quantity) && line.value.quantity.total === 0) line.value.status = "removed";
    }
    order.list("adjustments").forEach(translateAdjustment);
    translateCreatedEvents(order);
  },
} as const satisfies Dialect;

const isEarlierVersion = (ucp: unknown): boolean =>
  isObject(ucp) && typeof ucp.version === "string" && ucp.version < UCP_VERSION;
const typeOf = ({ value }: Fields): string => (typeof value.type === "string" ? canonicalWord(value.type) : "");
const eventsOf = (order: Fields): Fields[] => order.object("fulfillment").list("events");
const hasBareAmount = ({ value }: Fields): boolean =>
  "amount" in value && !(Array.isArray(value.totals) && value.totals.length > 0);

function makeNegative({ value }: Fields, name: string): void {
  const number = value[name];
  if (typeof number === "number" && number > 0) value[name] = -number;
}

function translateTotals(owner: Fields): void {
  for (const total of owner.list("totals")) {
    if (total.value.type === "shipping") {
      total.value.type = "fulfillment";
      if (total.value.display_text === "shipping") total.value.display_text = "fulfillment";
    }
    total.amount("amount");
    if (DISCOUNTS.has(total.value.type)) makeNegative(total, "amount");
  }
}

function translateAdjustment(adjustment: Fields): void {
  if (typeOf(adjustment) === "order_cancel") adjustment.value.type = "cancellation";
  const reduces = REDUCTIONS.has(typeOf(adjustment));
  if (hasBareAmount(adjustment)) {
    const amount = adjustment.takeAmount("amount") ?? 0;
    adjustment.value.totals = [{ type: "total", amount: reduces && amount > 0 ? -amount : amount }];
  }
  if (!reduces || !Array.isArray(adjustment.value.line_items)) return;
  for (const line of adjustment.references("line_items")) makeNegative(line, "quantity");
}

/** The old `fulfillment_created` covers both a parcel sent and goods made ready for pickup or download. */
function translateCreatedEvents(order: Fields): void {
  const expectations = order.object("fulfillment").list("expectations");
  const shipping = expectations.filter(({ value }) => (value.method_type ?? "shipping") === "shipping");
  const lineIdsOf = (owner: Fields): unknown[] => owner.references("line_items").map(({ value }) => value.id);
  const shippedLines = new Set(shipping.flatMap(lineIdsOf));
  const ships = (event: Fields): boolean => {
    if (expectations.length === 0) return Boolean(event.value.tracking_number);
    if (shipping.length === 0 || shipping.length === expectations.length) return shipping.length > 0;
    const lines = lineIdsOf(event);
    return lines.length === 0 || lines.some((id) => shippedLines.has(id));
  };
  for (const event of eventsOf(order)) {
    if (typeOf(event) === "fulfillment_created") event.value.type = ships(event) ? "shipped" : "ready";
  }
}
