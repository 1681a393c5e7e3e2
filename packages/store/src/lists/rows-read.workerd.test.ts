import { env } from "cloudflare:workers";
import { beforeAll, expect, test } from "vitest";
import * as read from "../index.ts";
import { addOrders, subscriptionOf } from "../orders/orders.fixture.ts";

const merchant = "shop2.example";
const subscription = subscriptionOf(1);

/** Far from both ends of the table, and open at either. */
const [since, until] = [4000, 5000].map((minutes) => new Date(minutes * 60_000).toISOString());
const ranges = (filter = {}) =>
  [{ since, until }, { until }, { since }, { since: "2026-01-01" }].map((range) => ({ ...filter, ...range }));

/** A list's first two pages. */
const paged = (name, list, schema, filters) =>
  filters.map((filter) => [
    `${name} ${JSON.stringify(filter)}`,
    async (bindings) => {
      const { next } = await list(bindings, schema.parse(filter));
      if (next) await list(bindings, schema.parse({ ...filter, after: next }));
    },
  ]);

const READS = [
  ["the overview's counts", (bindings) => read.getBacklog(bindings, 0, 100)],
  ...paged("orders", read.listOrders, read.OrderQuery, [
    {},
    { merchant },
    { status: "exception" },
    { status: "refunded" },
    { merchant, status: "refunded" },
    { merchant, status: "delivered" },
    { stalled: "true" },
    { merchant, order_id: "1042" },
    { merchant, reference: "buyer-7" },
    { reference: "buyer-7", status: "delivered" },
    { q: "#1042" },
    { q: "1Z0000" },
    { q: "buyer-7", merchant },
    { q: "nothing" },
    { q: "ord_7" },
    { q: "boots", reference: "buyer-7" },
    { q: "b7@mail.example", reference: "buyer-7" },
    ...ranges(),
    ...ranges({ merchant, status: "delivered" }),
  ]),
  ...paged("deliveries", read.listDeliveries, read.DeliveryQuery, [
    {},
    { merchant },
    { outcome: "applied" },
    { outcome: "held" },
    { outcome: "erased" },
    { merchant, outcome: "erased" },
    { merchant, outcome: "applied" },
    { order: "ord_7", merchant },
    ...ranges(),
    ...ranges({ outcome: "held" }),
  ]),
  ...paged("notifications", read.listNotifications, read.NotificationQuery, [
    {},
    { subscription },
    { state: "failed" },
    { state: "skipped" },
    { state: "delivered" },
    { subscription, state: "pending" },
    { order: "ord_7" },
    { order: "ord_50", state: "pending" },
    ...ranges(),
    ...ranges({ state: "failed" }),
  ]),
  ...paged("changes", read.listChanges, read.ChangeQuery, [{}, { order: "ord_7" }, { from: "now" }, ...ranges()]),
  ...paged("alerts", ({ DB }, query) => read.listAlerts(DB, query), read.AlertQuery, [{}]),
  ...paged("registrations", read.listRegistrations, read.RegistrationQuery, [
    {},
    { merchant },
    { reference: "buyer-7" },
    { merchant, order_id: "7" },
    ...ranges(),
    ...ranges({ merchant }),
  ]),
];

async function rowsReadBy(work) {
  let rows = 0;
  const counting = (statement) => ({
    bind: (...values) => counting(statement.bind(...values)),
    async all() {
      const result = await statement.all();
      rows += result.meta.rows_read;
      return result;
    },
    async first() {
      return (await this.all()).results[0];
    },
  });
  await work({ DB: { prepare: (sql) => counting(env.DB.prepare(sql)) } });
  return rows;
}

const atTenThousand = new Map();

beforeAll(async () => {
  await addOrders(env.DB, 1, 10_000);
  for (const [name, work] of READS) atTenThousand.set(name, await rowsReadBy(work));
  await addOrders(env.DB, 10_001, 100_000);
});

test.each(READS)("%s reads no more rows at 100,000 orders than at 10,000", async (name, work) => {
  const rows = await rowsReadBy(work);
  expect(rows).toBeLessThanOrEqual(atTenThousand.get(name) * 1.2);
  expect(rows).toBeLessThan(2500);
});

test("a search for an address looks at 100,000 registrations a page, and the next page carries on", async () => {
  await addOrders(env.DB, 100_001, 100_100);
  const search = (bindings, after) => read.listOrders(bindings, read.OrderQuery.parse({ q: "b7@mail.example", after }));
  const first = await search(env);
  expect(await rowsReadBy(search)).toBeLessThan(210_000);
  expect(first).toEqual({ data: [], next: expect.any(String) });
  const { data, next } = await search(env, first.next);
  expect([data.map(({ order_id }) => order_id), next]).toEqual([["21", "22", "23"], null]);
});
