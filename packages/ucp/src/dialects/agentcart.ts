import { isObject, type JsonObject } from "../json-object.ts";
import type { Fields } from "../read/fields.ts";
import { deriveIds } from "../read/ledger-ids.ts";
import { canonicalWord } from "../words.ts";
import type { Dialect } from "./dialect.ts";

const ADDRESS_NAMES = new Map([
  ["name", "full_name"],
  ["line1", "street_address"],
  ["line2", "extended_address"],
  ["city", "address_locality"],
  ["region", "address_region"],
  ["country", "address_country"],
  ["phone", "phone_number"],
]);

/** In these statuses a tracking number is only a label that has been printed. */
const NOT_SENT = ["pending", "confirmed", "processing", "canceled"];

const TOTAL_NAMES = new Map([["shipping", "fulfillment"]]);

/** AgentCart: a flat order with a status and tracking numbers, and no ledger. */
export const agentCart = {
  name: "agentcart",

  recognises: (order: Fields): boolean =>
    hasNamedTotals(order.value) || (isFlat(order) && ("tracking" in order.value || "shipping_address" in order.value)),

  translate(order: Fields, askedFor: string | undefined): void {
    order.warn("agentcart_shape", "The order has AgentCart's flat shape, not UCP's. It was translated.");
    if (hasNamedTotals(order.value)) translateTotals(order);
    if (!isFlat(order)) return;
    if (askedFor !== undefined && mayStandFor(order.value.id, askedFor)) order.value.id = askedFor;
    order.text("status");
    const status = canonicalWord(String(order.value.status ?? ""));
    const lines = translateLines(order, status === "shipped" || status === "delivered");
    order.value.fulfillment = {
      expectations: takeExpectations(order, lines),
      events: takeEvents(order, status, lines),
    };
    order.value.adjustments ??= adjustmentsOf(status, lines);
  },
} as const satisfies Dialect;

interface Line {
  id: unknown;
  quantity: number;
}

function hasNamedTotals({ totals }: JsonObject): boolean {
  return isObject(totals) && Object.keys(totals).some((name) => !/^\d+$/.test(name));
}

function isFlat(order: Fields): boolean {
  return !("fulfillment" in order.value) && !order.list("line_items").some(({ value }) => isObject(value.quantity));
}

/** Asked by a Shopify or WooCommerce id, AgentCart may answer with a UUID of its own. Any other pair is two orders. */
function mayStandFor(answered: unknown, askedFor: string): boolean {
  const isShopsId = (id: unknown): boolean => typeof id === "string" && /^(gid:|\d+$)/.test(id);
  return !isShopsId(answered) && !/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(askedFor);
}

function translateTotals(order: Fields): void {
  const totals = order.object("totals");
  order.value.totals = Object.keys(totals.value).map((name) => {
    const amount = totals.takeAmount(name) ?? 0;
    return { type: TOTAL_NAMES.get(name) ?? name, amount: name === "discount" && amount > 0 ? -amount : amount };
  });
}

function translateLines(order: Fields, fulfilled: boolean): Line[] {
  const uses = new Map<unknown, number>();
  return order.list("line_items").map((line) => {
    const item = line.object("item");
    item.id("id");
    const price = line.takeAmount("price");
    if (price !== undefined) item.value.price ??= price;

    // Lines have no id of their own, and one product can be on several.
    const product = typeof item.value.id === "string" ? item.value.id : "line";
    const use = (uses.get(product) ?? 0) + 1;
    uses.set(product, use);
    line.value.id ??= use === 1 ? product : `${product}#${use}`;

    line.quantity("quantity");
    const quantity = Number(line.value.quantity ?? 1);
    line.value.quantity = { total: quantity, fulfilled: fulfilled ? quantity : 0 };
    return { id: line.value.id, quantity };
  });
}

function takeExpectations(order: Fields, lines: Line[]): JsonObject[] {
  const address = order.value.shipping_address;
  if (!isObject(address)) return [];
  delete order.value.shipping_address;
  const renamed = Object.entries(address).map(([name, value]) => [ADDRESS_NAMES.get(name) ?? name, value]);
  const destination = Object.fromEntries(renamed);
  return [{ id: "shipping", method_type: "shipping", line_items: structuredClone(lines), destination }];
}

/**
 * Each tracking number is a parcel, shipped and perhaps delivered. Nothing says when, nor what is in which of several
 * parcels, so the events do not either.
 */
function takeEvents(order: Fields, status: string, lines: Line[]): JsonObject[] {
  if (NOT_SENT.includes(status)) return [];
  const tracked = order.list("tracking").map((parcel) => {
    parcel.text("number", "url", "carrier");
    const { number, url, ...rest } = parcel.value;
    return { ...rest, ...(number ? { tracking_number: number } : {}), ...(url ? { tracking_url: url } : {}) };
  });
  delete order.value.tracking;
  const hasLeft = status === "shipped" || status === "delivered";
  const parcels: JsonObject[] = tracked.length === 0 && hasLeft ? [{}] : tracked;
  const types = status === "delivered" ? ["shipped", "delivered"] : ["shipped"];
  const events = types.flatMap((type): JsonObject[] =>
    parcels.map((parcel) => ({
      ...parcel,
      type,
      line_items: parcels.length === 1 ? structuredClone(lines) : [],
    })),
  );
  // A tracking number can come late or be replaced, so it is no part of the id.
  deriveIds(events, ({ type }) => type);
  return events;
}

/** The status says that everything was canceled or refunded, but not for how much. */
function adjustmentsOf(status: string, lines: Line[]): JsonObject[] {
  if (status !== "canceled" && status !== "refunded") return [];
  const type = status === "canceled" ? "cancellation" : "refund";
  const line_items = lines.map(({ id, quantity }) => ({ id, quantity: -quantity }));
  return [{ id: `status:${status}`, type, status: "completed", line_items }];
}
