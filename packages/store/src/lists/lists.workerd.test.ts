import { env } from "cloudflare:workers";
import { beforeAll, expect, test } from "vitest";
import * as read from "../index.ts";
import { addOrders, merchantOf, subscriptionOf } from "../orders/orders.fixture.ts";

beforeAll(async () => {
  await addOrders(env.DB, 1, 250);
  await env.DB.prepare("INSERT INTO merchant_aliases VALUES ('https://alias.example/.well-known/ucp', ?)")
    .bind(merchantOf(2))
    .run();
});

const orders = async (query) =>
  (await read.listOrders(env, read.OrderQuery.parse(query))).data.map(({ order_id }) => order_id);
const { listOrders } = read;
const feed = (query) => read.listChanges(env, read.ChangeQuery.parse(query));

const addChange = (position, key, sequence, padding = "") =>
  env.DB.prepare(
    "INSERT INTO changes (position, order_key, sequence, type, recorded_at, body) VALUES (?, ?, ?, 't', 0, ?)",
  )
    .bind(1e12 + position, key, sequence, JSON.stringify({ id: `${key}/${sequence}`, padding }))
    .run();

test.each([
  ["orders", listOrders, read.OrderQuery, {}, 250],
  ["stalled orders", listOrders, read.OrderQuery, { stalled: "true" }, 5],
  ["orders that match by two terms", listOrders, read.OrderQuery, { q: "1z000000" }, 99],
  ["deliveries", read.listDeliveries, read.DeliveryQuery, { merchant: "alias.example" }, 50],
  ["notifications", read.listNotifications, read.NotificationQuery, { state: "failed" }, 10],
  ["registrations", read.listRegistrations, read.RegistrationQuery, {}, 250],
  ["subscriptions", ({ DB }, query) => read.listSubscriptions(DB, query), read.SubscriptionQuery, {}, 2],
])("paging through %s gives each once, in the order of one long page", async (_name, list, schema, filter, count) => {
  const { data: whole } = await list(env, schema.parse({ ...filter, limit: 500 }));
  expect(new Set(whole.map(({ id, key }) => id ?? key)).size).toBe(count);
  const seen = [];
  for (let after = ""; after !== null; ) {
    const page = await list(env, schema.parse({ ...filter, after, limit: count > 10 ? 7 : 1 }));
    expect(page.data).not.toEqual([]);
    seen.push(...page.data);
    after = page.next;
  }
  expect(seen).toEqual(whole);
  expect(whole).toHaveLength(count);
});

const minute = (n) => new Date(n * 60_000).toISOString();

async function everyPage(list, schema, filter) {
  const seen = [];
  for (let after = ""; after !== null; ) {
    const { data, next } = await list(env, schema.parse({ ...filter, after, limit: 7 }));
    seen.push(...data);
    after = data.length > 0 ? next : null;
  }
  return seen;
}

test.each([
  ["orders", listOrders, read.OrderQuery, {}, (one) => one.created_at],
  ["a merchant's orders", listOrders, read.OrderQuery, { merchant: "alias.example" }, (one) => one.created_at],
  ["stalled orders", listOrders, read.OrderQuery, { stalled: "true" }, (one) => one.created_at],
  ["a search", listOrders, read.OrderQuery, { q: "1z00000" }, (one) => one.created_at],
  ["deliveries", read.listDeliveries, read.DeliveryQuery, {}, (one) => one.processed_at],
  ["held deliveries", read.listDeliveries, read.DeliveryQuery, { outcome: "held" }, (one) => one.processed_at],
  ["notifications", read.listNotifications, read.NotificationQuery, {}, (one) => one.created_at],
  ["failed ones", read.listNotifications, read.NotificationQuery, { state: "failed" }, (one) => one.created_at],
  ["registrations", read.listRegistrations, read.RegistrationQuery, {}, (one) => one.updated_at],
  ["changes", read.listChanges, read.ChangeQuery, {}, (one) => minute(Number(one.id.slice(4)))],
])("a time range of %s has its start and not its end", async (_name, list, schema, filter, timeOf) => {
  // Writers that raced: the clocks of these rows are out of step with their positions.
  await env.DB.batch([
    env.DB.prepare("UPDATE orders SET created_at = (position + iif(position % 2, 2, -2)) * 60000"),
    env.DB.prepare("UPDATE deliveries SET processed_at = (position + iif(position % 2, 2, -2)) * 60000"),
  ]);
  const all = await everyPage(list, schema, filter);
  for (const [from, to] of [
    [96, 152],
    [200, undefined],
    [undefined, 64],
    [900, undefined],
    [undefined, 0],
  ]) {
    const [since, until] = [from, to].map((n) => (n === undefined ? n : minute(n)));
    const isWithin = (time) => !(time < Date.parse(since) || time >= Date.parse(until));
    const expected = all.filter((one) => isWithin(Date.parse(timeOf(one))));
    if (from === 96) expect(expected).not.toEqual([]);
    expect(await everyPage(list, schema, { ...filter, since, until }), `${from} to ${to}`).toEqual(expected);
  }
});

test("a search ignores case, spaces and a leading #", async () => {
  expect([await orders({ q: " #104" }), await orders({ q: "1Z 0000 0104 A" })]).toEqual([["104"], ["104"]]);
});

test("a whole term is not also taken as a prefix", async () => {
  expect(await orders({ q: "buyer-7" })).toEqual(["21", "22", "23"]);
});

test.each(["%", "___", "#", "' OR 1 --"])("a search for %s is only text", async (q) => {
  expect(await orders({ q })).toEqual([]);
});

test("filters narrow a search", async () => {
  expect(await orders({ q: "buyer-7", merchant: "alias.example" })).toEqual(["22"]);
});

test("one list refuses another's cursor", async () => {
  const { next } = await read.listDeliveries(env, read.DeliveryQuery.parse({ limit: 1 }));
  expect(read.ChangeQuery.safeParse({ after: next }).success).toBe(false);
});

test("only a pending notification has a next attempt, at its lane's time", async () => {
  const of = async (order) =>
    (await read.listNotifications(env, read.NotificationQuery.parse({ order, subscription: subscriptionOf(1) }))).data;
  expect(await of("ord_50")).toMatchObject([{ state: "pending", next_attempt_at: "1970-01-01T00:00:50Z" }]);
  expect(await of("ord_51")).toMatchObject([{ state: "failed", next_attempt_at: null }]);
});

test("the feed resumes from an empty page, past alerts and past a change that has been erased", async () => {
  await addChange(5000, "gone", 1);
  const { data, next } = await feed({ after: (await feed({ from: "now" })).next });
  expect(data).toEqual([]);
  await env.DB.exec("DELETE FROM changes WHERE order_key = 'gone'");
  await addChange(5001, "alerts", 1);
  await addChange(5002, "kept", 1);
  expect((await feed({ after: next })).data).toMatchObject([{ id: "kept/1" }]);
  expect((await read.listAlerts(env.DB, read.AlertQuery.parse({}))).data).toMatchObject([{ id: "alerts/1" }]);
  expect((await feed({ order: "alerts" })).data).toEqual([]);
});

test("a page of large changes ends early, and the next one carries on", async () => {
  for (let sequence = 1; sequence <= 10; sequence++)
    await addChange(6000 + sequence, "large", sequence, "x".repeat(1e6));
  const first = await feed({ order: "large" });
  const second = await feed({ order: "large", after: first.next });
  expect([first.data.length, second.data.map(({ id }) => id)]).toEqual([8, ["large/9", "large/10"]]);
});
