// Orders as a merchant writes them, before any reading.
import { readOrder } from "./read/read-order.ts";

export const hour = (n) => new Date(Date.UTC(2026, 8, 1, n)).toISOString().replace(".000Z", "Z");

export const line = (id, total = 1, more = {}) => ({
  id,
  item: { id: `sku-${id}`, title: `Linen ${id}`, price: 2000 },
  quantity: { original: total, total, fulfilled: 0 },
  totals: [{ type: "total", amount: 2000 * total }],
  status: "processing",
  ...more,
});

export const event = (n, type, more = {}) => ({
  id: `e${n}`,
  type,
  occurred_at: hour(n),
  line_items: [{ id: "apron", quantity: 2 }],
  tracking_number: "PARCEL-A",
  ...more,
});

export const adjustment = (n, status = "completed", more = {}) => ({
  id: `a${n}`,
  type: "refund",
  status,
  occurred_at: hour(n),
  totals: [{ type: "total", amount: -500 }],
  ...more,
});

export function order({ events = [], street = "8 Ropewalk Row", method = "shipping", ...more } = {}) {
  const lines = more.line_items ?? [line("apron", 2)];
  const expectation = {
    id: "x1",
    method_type: method,
    line_items: lines.map(({ id, quantity }) => ({ id, quantity: quantity.total })),
    destination: { street_address: street, address_locality: "Saltmarsh", address_country: "GB" },
  };
  return {
    ucp: { version: "2026-04-08" },
    id: "501",
    checkout_id: `checkout-${more.id ?? "501"}`,
    permalink_url: "https://linen.example/orders/501",
    currency: "GBP",
    totals: [
      { type: "subtotal", amount: 4000 },
      { type: "total", amount: 4000 },
    ],
    line_items: lines,
    fulfillment: { expectations: [expectation], events },
    adjustments: [],
    ...more,
  };
}

export function bytesOf(body) {
  if (body instanceof Uint8Array) return body;
  return new TextEncoder().encode(typeof body === "string" ? body : JSON.stringify(body));
}

/** Reads a body that must be readable. */
export function read(body, options) {
  const reading = readOrder(bytesOf(body), options);
  if (!reading.ok) throw new Error(reading.reason);
  return reading;
}

export const agentCartOrder = (more = {}) => ({
  ucp: { version: "2026-04-08" },
  id: "7f0c2a52-flat",
  status: "shipped",
  currency: "EUR",
  line_items: [{ item: { id: "lamp", title: "Desk lamp" }, quantity: 2, price: 3500 }],
  totals: { subtotal: 7000, shipping: 490, total: 7490 },
  shipping_address: { name: "Recipient", line1: "3 Mill Passage", city: "Ghent", postal_code: "9000", country: "BE" },
  tracking: [{ carrier: "bpost", number: "BE-1", url: "https://carrier.example/BE-1" }],
  ...more,
});
