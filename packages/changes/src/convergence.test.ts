import * as fc from "fast-check";
import { expect, test } from "vitest";
import { adjustment, event, order } from "../../ucp/src/order.fixture.ts";
import { timeline } from "./timeline.fixture.ts";

const EVENT_TYPES = ["processing", "shipped", "in_transit", "failed_attempt", "delivered", "customs_hold"];

const step = fc.oneof(
  fc.record({ add: fc.constantFrom(...EVENT_TYPES), parcel: fc.constantFrom("A", "B", undefined) }),
  fc.record({ refund: fc.constantFrom("pending", "completed") }),
  fc.record({ settle: fc.constantFrom("completed", "failed") }),
  fc.record({ carrier: fc.constantFrom("Post", "Courier") }),
  fc.record({ street: fc.constantFrom("1 North Way", "2 South Way") }),
);

/** The snapshots that a merchant would send as the steps happen. */
function lifecycleOf(steps) {
  const now = { events: [], adjustments: [], street: "8 Ropewalk Row" };
  const snapshots = steps.map(({ add, parcel, refund, settle, carrier, street }, n) => {
    if (add) now.events.push(event(n, add, { tracking_number: parcel }));
    if (refund) now.adjustments.push(adjustment(n, refund));
    if (settle) Object.assign(now.adjustments.find(({ status }) => status === "pending") ?? {}, { status: settle });
    if (carrier) Object.assign(now.events.at(-1) ?? {}, { carrier });
    if (street) now.street = street;
    return structuredClone(order(now));
  });
  return [order(), ...snapshots];
}

/** Every snapshot at least once, some of them again, in any order. */
const arrivals = fc.array(step, { minLength: 1, maxLength: 10 }).chain((steps) => {
  const all = Array.from({ length: steps.length + 1 }, (_, index) => index);
  const indexes = fc.array(fc.constantFrom(...all), { maxLength: 8 }).chain((repeats) => {
    const sent = [...all, ...repeats];
    return fc.shuffledSubarray(sent, { minLength: sent.length });
  });
  return fc.record({ snapshots: fc.constant(lifecycleOf(steps)), indexes });
});

function expectEachFactOnce(facts, last) {
  const settled = last.adjustments.filter(({ status }) => status !== "pending");
  const expected = [
    "order.created",
    ...last.fulfillment.events.map(({ id, type }) => `fulfillment.${type} ${id}`),
    ...settled.map(({ id, status }) => `adjustment.refund.${status} ${id}`),
  ];
  const told = facts.map(({ type, event, adjustment }) => [type, (event ?? adjustment)?.id].join(" ").trim());
  expect(told.filter((fact) => !/\.(updated|pending)/.test(fact)).sort()).toEqual(expected.sort());
  for (const { id, status } of last.adjustments) {
    const statuses = facts.filter((fact) => fact.adjustment?.id === id).map((fact) => fact.adjustment.status);
    expect([[status], ["pending", status]]).toContainEqual(statuses);
  }
}

test("any order of arrival, with any repeats, ends in the last snapshot with each fact told once", () => {
  const property = fc.property(arrivals, ({ snapshots, indexes }) => {
    const history = timeline();
    const results = indexes.map((index) => history.apply(snapshots[index], { sentAt: index }));
    expect(history.order).toEqual(JSON.parse(JSON.stringify(snapshots.at(-1))));
    expect(results.at(-1).status).toBe(timeline().apply(snapshots.at(-1)).status);
    expectEachFactOnce(history.facts, snapshots.at(-1));
  });
  fc.assert(property, { seed: 501, numRuns: 1000 });
});

test("when every retry is stamped afresh, the ledger still never shrinks and each fact is told once", () => {
  const property = fc.property(arrivals, ({ snapshots, indexes }) => {
    const history = timeline();
    const sizes = indexes.map((index) => {
      const { fulfillment, adjustments } = history.apply(snapshots[index]).state.order;
      return (
        fulfillment.events.length + adjustments.length + adjustments.filter(({ status }) => status !== "pending").length
      );
    });
    expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
    expectEachFactOnce(history.facts, snapshots.at(-1));
  });
  fc.assert(property, { seed: 502, numRuns: 1000 });
});
