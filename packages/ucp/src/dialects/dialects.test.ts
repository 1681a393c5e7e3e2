import { describe, expect, test } from "vitest";
import { agentCartOrder, bytesOf, event, order, read } from "../order.fixture.ts";
import { readOrder } from "../read/read-order.ts";

describe("UCP 2026-01-23", () => {
  const early = (more) => read(order({ ucp: { version: "2026-01-23" }, ...more })).order;

  test.each([
    ["refund", "refund", -900, -1],
    ["return", "return", -900, -1],
    ["credit", "credit", -900, -1],
    ["order_cancel", "cancellation", -900, -1],
    ["price_adjustment", "price_adjustment", 900, 1],
  ])("signs the amount and quantities of a %s", (sent, type, amount, quantity) => {
    const adjustments = [
      { id: "a", type: sent, status: "completed", amount: 900, line_items: [{ id: "apron", quantity: 1 }] },
    ];
    expect(early({ adjustments }).adjustments).toEqual([
      {
        id: "a",
        type,
        status: "completed",
        totals: [{ type: "total", amount }],
        line_items: [{ id: "apron", quantity }],
      },
    ]);
  });

  test("names the amount's own path when it is not exact", () => {
    const body = order({ adjustments: [{ id: "a", type: "refund", amount: 9.99 }] });
    expect(readOrder(bytesOf(body))).toMatchObject({ ok: false, path: "$.adjustments[0].amount" });
  });

  test("reads fulfillment_created as shipped, or as ready if nothing ships", () => {
    const typeWith = (method) =>
      early({ method, events: [event(1, "fulfillment_created")] }).fulfillment.events[0].type;
    expect(["shipping", "pickup", "digital"].map(typeWith)).toEqual(["shipped", "ready", "ready"]);
  });

  test("renames shipping, makes discounts negative and gives the order the current version", () => {
    const found = early({
      totals: [
        { type: "shipping", amount: 300 },
        { type: "discount", amount: 200 },
      ],
    });
    expect(found.totals).toEqual([
      { type: "fulfillment", amount: 300 },
      { type: "discount", amount: -200 },
    ]);
    expect(found.ucp.version).toBe("2026-04-08");
  });
});

describe("AgentCart", () => {
  const eventsOf = (more) => read(agentCartOrder(more)).order.fulfillment.events;

  test("becomes the UCP shape", () => {
    expect(read(agentCartOrder()).order).toMatchObject({
      totals: [
        { type: "subtotal", amount: 7000 },
        { type: "fulfillment", amount: 490 },
        { type: "total", amount: 7490 },
      ],
      line_items: [{ id: "lamp", item: { price: 3500 }, quantity: { total: 2, fulfilled: 2 }, status: "fulfilled" }],
      fulfillment: {
        expectations: [
          { destination: { street_address: "3 Mill Passage", address_locality: "Ghent", address_country: "BE" } },
        ],
        events: [
          { type: "shipped", carrier: "bpost", tracking_number: "BE-1", line_items: [{ id: "lamp", quantity: 2 }] },
        ],
      },
    });
  });

  test("has a ledger that only grows as the status advances", () => {
    expect(eventsOf({ status: "confirmed", tracking: [] })).toEqual([]);
    const delivered = eventsOf({ status: "delivered" });
    expect(delivered.map(({ type }) => type)).toEqual(["shipped", "delivered"]);
    expect(delivered.slice(0, 1)).toEqual(eventsOf({ status: "shipped" }));
  });

  test.each([
    ["canceled", "cancellation"],
    ["refunded", "refund"],
  ])("turns %s into a %s with no made-up amount", (status, type) => {
    const [found] = read(agentCartOrder({ status })).order.adjustments;
    expect(found).toMatchObject({ type, status: "completed", line_items: [{ id: "lamp", quantity: -2 }] });
    expect(found).not.toHaveProperty("totals");
  });

  test("keeps the id that was asked for", () => {
    expect(read(agentCartOrder(), { askedFor: "4411" }).order.id).toBe("4411");
  });

  test("does not take another shop order for the one that was asked for", () => {
    expect(readOrder(bytesOf(agentCartOrder({ id: "4412" })), { askedFor: "4411" })).toMatchObject({ path: "$.id" });
  });

  test("is not read into a UCP order that happens to have a shipping_address", () => {
    const body = order({ fulfillment: null, shipping_address: { city: "Ghent" } });
    expect(read(body)).toMatchObject({ dialect: "2026-04-08", order: { line_items: body.line_items } });
  });

  test("has not shipped while it is processing, whatever label is printed", () => {
    expect(eventsOf({ status: "processing" })).toEqual([]);
  });

  test("refuses a total in major units", () => {
    expect(readOrder(bytesOf(agentCartOrder({ totals: { total: 74.9 } })))).toMatchObject({ path: "$.totals.total" });
  });
});
