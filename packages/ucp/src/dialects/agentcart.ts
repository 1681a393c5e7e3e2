import type { Fields } from "../read/fields.ts";
import { isObject, type JsonObject } from "../read/json.ts";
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

const TOTAL_NAMES = new Map([["shipping", "fulfillment"]]);

/** AgentCart: a flat order with a status and tracking numbers, and no ledger. */
export const agentCart = {
  name: "agentcart",

  recognises: ({ value: order }: Fields): boolean =>
    hasNamedTotals(order) || (!("fulfillment" in order) && ("tracking" in order || "shipping_address" in order)),

  translate(order: Fields, askedFor: string | undefined): void {
    order.warn("agentcart_shape", "The order has AgentCart's flat shape, not UCP's. It was translated.");
    if (hasNamedTotals(order.value)) translateTotals(order);
    if ("fulfillment" in order.value) return;
    // Asked by a Shopify or WooCommerce id, AgentCart may answer with an id of its own.
    if (askedFor !== undefined) order.value.id = askedFor;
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

    if (isObject(line.value.quantity)) line.value.quantity = line.value.quantity.total;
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
  const tracked = order.list("tracking").map((parcel) => {
    parcel.text("number", "url", "carrier");
    const { number, url, ...rest } = parcel.value;
    return { ...rest, ...(number ? { tracking_number: number } : {}), ...(url ? { tracking_url: url } : {}) };
  });
  delete order.value.tracking;
  const hasLeft = status === "shipped" || status === "delivered";
  const parcels: JsonObject[] = tracked.length === 0 && hasLeft ? [{}] : tracked;
  const types = status === "delivered" ? ["shipped", "delivered"] : ["shipped"];
  return types.flatMap((type) =>
    parcels.map((parcel) => ({
      ...parcel,
      id: `${type}:${parcel.tracking_number ?? "untracked"}`,
      type,
      line_items: parcels.length === 1 ? structuredClone(lines) : [],
    })),
  );
}

/** The status says that everything was canceled or refunded, but not for how much. */
function adjustmentsOf(status: string, lines: Line[]): JsonObject[] {
  if (status !== "canceled" && status !== "refunded") return [];
  const type = status === "canceled" ? "cancellation" : "refund";
  const line_items = lines.map(({ id, quantity }) => ({ id, quantity: -quantity }));
  return [{ id: `status:${status}`, type, status: "completed", line_items }];
}
