import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import {
  event,
  keyOf,
  MERCHANT,
  MINUTE,
  objectKeys,
  order,
  select,
  startConsumer,
  tableNames,
} from "../consumer.fixture.ts";

/** Everything personal about the order holds this word. */
const PERSONAL = /private/i;

const personalOrder = (more = {}) =>
  order({
    id: "private-1",
    checkout_id: "private-checkout?key=private-key",
    label: "#private",
    street: "1 Private Lane",
    events: [event(1, "shipped", { tracking_number: "PRIVATE-PARCEL" })],
    ...more,
  });
const KEY = keyOf("private-1");
const large = { note: "n".repeat(150_000) };

/** D1 gives a blob as a list of bytes, and a dead letter holds its body in base64. */
const blobsAsText = (_name, value) => (typeof value?.[0] === "number" ? String.fromCharCode(...value) : value);
const withBodyAsText = (text) => text.replace(/(?<="body":")[\w+/=]+(?=")/, atob);

/** The tables and objects that hold the word. */
async function whereItIs() {
  const places = [];
  for (const table of await tableNames())
    if (PERSONAL.test(JSON.stringify(await select(`SELECT * FROM ${table}`), blobsAsText))) places.push(table);
  for (const key of await objectKeys())
    if (PERSONAL.test(withBodyAsText(await (await env.OBJECTS.get(key)).text()))) places.push(key.split("/")[0]);
  return [...new Set(places)].sort();
}

async function withPersonalData() {
  const consumer = await startConsumer();
  consumer.answer = ({ body }) => new Response(body, { status: 500 });
  await consumer.subscribe();
  const buyer = { email: "private@mail.example" };
  await consumer.run("register", {
    merchant: MERCHANT,
    checkout_id: "private-checkout",
    reference: "private-buyer",
    buyer,
  });
  await consumer.run("register", { merchant: MERCHANT, order_id: "private-1", buyer });
  await consumer.deliver(personalOrder(), { webhookId: "private-webhook" });
  await consumer.deliver(personalOrder(large));
  await consumer.deliver(personalOrder({ ...large, label: "#private-2" }));
  await consumer.deliver(personalOrder({ totals: [{ type: "total", amount: 0.5 }] }));
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" });
  await consumer.deliver(order());
  await consumer.send();
  return consumer;
}

test.each([
  ["eraseOrder", KEY],
  ["eraseReference", "private-buyer"],
])("%s leaves nothing personal in any table or object, and spares other orders", async (command, subject) => {
  const consumer = await withPersonalData();
  const everywhere = [
    "bodies",
    "changes",
    "deliveries",
    "lookups",
    "notifications",
    "order_terms",
    "orders",
    "registrations",
    "snapshots",
  ];
  expect(await whereItIs()).toEqual(everywhere);
  await consumer.run(command, subject);
  expect(await whereItIs()).toEqual([]);
  expect(
    await select("SELECT order_key FROM lanes UNION SELECT order_key FROM changes UNION SELECT key FROM orders"),
  ).toEqual([{ order_key: keyOf() }]);
  expect(await select("SELECT DISTINCT outcome FROM deliveries WHERE order_key = ?", KEY)).toEqual([
    { outcome: "erased" },
  ]);
});

test("later deliveries, dead letters and registrations bring nothing back", async () => {
  const consumer = await withPersonalData();
  await consumer.receive("dead-letters", [await consumer.message(personalOrder())]);
  await consumer.run("eraseOrder", KEY);
  expect(await whereItIs()).toEqual(["dead-letters"]);
  expect((await consumer.deliver(personalOrder(large))).outcome).toBe("erased");
  expect((await consumer.deliver(personalOrder({ currency: "?" }))).outcome).toBe("erased");
  await expect(consumer.run("register", { merchant: MERCHANT, order_id: "private-1" })).rejects.toThrow(/erased/);
  await consumer.sweep();
  expect(await whereItIs()).toEqual([]);
});

test("a consumer in flight cannot bring the order back", async () => {
  const consumer = await withPersonalData();
  const put = Promise.withResolvers();
  consumer.around = async (call, proceed) => {
    if (call.method !== "put") return proceed();
    consumer.around = (_call, go) => go();
    put.resolve(await consumer.run("eraseOrder", KEY));
    return proceed();
  };
  expect((await consumer.deliver(personalOrder({ ...large, label: "#private-3" }))).outcome).toBe("erased");
  await put.promise;
  consumer.skip(21 * MINUTE);
  await consumer.sweep();
  expect(await whereItIs()).toEqual([]);
});

test("an erasure that cannot reach R2 says so, and the sweep finishes it", async () => {
  const consumer = await withPersonalData();
  consumer.around = (call, proceed) => (call.kind === "r2" ? Promise.reject(new Error("R2 is down")) : proceed());
  await expect(consumer.run("eraseOrder", KEY)).rejects.toThrow(/unavailable/);
  consumer.around = (_call, proceed) => proceed();
  await consumer.sweep();
  expect(await whereItIs()).toEqual([]);
});

test("erasure reaches an order that is only held, and one that is registered and yet to come", async () => {
  const consumer = await startConsumer();
  await consumer.run("register", { merchant: MERCHANT, order_id: "private-2", reference: "private-buyer" });
  expect((await consumer.deliver(personalOrder())).outcome).toBe("held");
  await consumer.run("eraseOrder", KEY);
  expect(await consumer.run("eraseReference", "private-buyer")).toEqual({ orders: 1 });
  expect((await consumer.deliver(personalOrder({ id: "private-2" }))).outcome).toBe("erased");
  expect(await whereItIs()).toEqual([]);
  await expect(consumer.run("eraseOrder", keyOf("unknown"))).rejects.toThrow(/not_found/);
});

test("erasure takes the registrations of an order whose only delivery was invalid", async () => {
  const consumer = await startConsumer();
  const registration = {
    merchant: MERCHANT,
    checkout_id: "private-checkout",
    buyer: { email: "private@mail.example" },
  };
  await consumer.run("register", registration);
  await consumer.run("register", { ...registration, order_id: "private-1" });
  await consumer.deliver(personalOrder({ currency: "?" }));
  await consumer.run("eraseOrder", KEY);
  expect(await whereItIs()).toEqual([]);
});

test.each([
  ["eraseOrder", keyOf("1")],
  ["eraseReference", "r1"],
])("%s spares another order of the same checkout", async (command, subject) => {
  const consumer = await startConsumer();
  for (const id of ["1", "2"])
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", order_id: id, reference: `r${id}` });
  await consumer.deliver(order({ id: "1", checkout_id: "c" }));
  await consumer.run(command, subject);
  expect((await consumer.deliver(order({ id: "2", checkout_id: "c" }))).outcome).toBe("applied");
  expect(await select("SELECT reference FROM orders UNION SELECT reference FROM registrations")).toEqual([
    { reference: "r2" },
  ]);
});

test("erasure takes a registration that gave the order another id at checkout", async () => {
  const consumer = await startConsumer();
  await consumer.run("register", {
    merchant: MERCHANT,
    checkout: { id: "private-checkout", order: { id: "private-alias" } },
  });
  expect((await consumer.deliver(personalOrder())).outcome).toBe("applied");
  await consumer.run("eraseOrder", KEY);
  expect(await whereItIs()).toEqual([]);
});

test("the feed never reuses the position of an erased change, even if the clock steps back", async () => {
  const consumer = await startConsumer();
  await consumer.deliver(personalOrder());
  const [{ last }] = await select("SELECT max(position) AS last FROM changes");
  await consumer.run("eraseOrder", KEY);
  consumer.skip(-MINUTE);
  await consumer.deliver(order());
  expect(await select("SELECT position FROM changes")).toEqual([{ position: last + 1 }]);
});
