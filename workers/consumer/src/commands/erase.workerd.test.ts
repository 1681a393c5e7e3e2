import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { inflate } from "../../../../packages/store/src/compression/deflate.ts";
import { BODY_DICTIONARY, CHANGE_DICTIONARY } from "../../../../packages/store/src/compression/dictionaries.ts";
import { unpackSnapshot } from "../../../../packages/store/src/orders/packed-snapshot.ts";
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

const DEFLATED = [
  ["delivery_bodies", "deflated", BODY_DICTIONARY],
  ["changes", "packed", CHANGE_DICTIONARY],
];

/** The tables and objects that hold the word. */
async function whereItIs() {
  const places = [];
  for (const table of await tableNames())
    if (PERSONAL.test(JSON.stringify(await select(`SELECT * FROM ${table}`), blobsAsText))) places.push(table);
  for (const [table, column, dictionary] of DEFLATED) {
    for (const { hex } of await select(`SELECT hex(${column}) AS hex FROM ${table} WHERE ${column} IS NOT NULL`))
      if (PERSONAL.test(new TextDecoder().decode(inflate(Uint8Array.fromHex(hex), dictionary)))) places.push(table);
  }
  for (const { snapshot } of await select("SELECT snapshot FROM orders WHERE snapshot IS NOT NULL"))
    if (PERSONAL.test(JSON.stringify(unpackSnapshot(snapshot)))) places.push("orders");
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
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any", poll_minutes: 60 });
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
    "delivery_bodies",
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

test("erasure finds the search terms that an order has outgrown, and those that its row had no room for", async () => {
  const consumer = await startConsumer();
  const events = Array.from({ length: 30 }, (_, n) => event(n, "shipped", { tracking_number: `PRIVATE-${n}-PARCEL` }));
  await consumer.deliver(personalOrder({ events: [] }));
  await consumer.deliver(personalOrder({ label: "#private-2", events }));
  await consumer.run("register", { merchant: MERCHANT, order_id: "private-1", reference: "private-buyer" });
  expect(await select("SELECT unlisted, count(*) AS count FROM order_terms GROUP BY 1")).toEqual([
    { unlisted: 0, count: 20 },
    { unlisted: 1, count: 14 },
  ]);
  await consumer.run("eraseOrder", KEY);
  expect(await select("SELECT * FROM order_terms")).toEqual([]);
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

test("an erasure does not fail over someone else's object that R2 will not delete", async () => {
  const consumer = await withPersonalData();
  await select("INSERT INTO trash (kind, id, due_at) VALUES ('body', 'stuck', 0)");
  consumer.around = (call, proceed) =>
    String(call.input).includes("stuck") ? Promise.reject(new Error("Locked")) : proceed();
  await consumer.run("eraseOrder", KEY);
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

describe("erasure by reference, when only the checkout was registered", () => {
  const ALIAS = "https://linen-shop.example/.well-known/ucp";
  const invalid = (more) => personalOrder({ currency: "?", ...more });
  const erase = (consumer) => consumer.run("eraseReference", "private-buyer");
  const addAlias = (consumer) => consumer.run("saveMerchant", { profile: MERCHANT, aliases: [ALIAS] });

  async function withCheckout({ orders = "any", merchant = MERCHANT } = {}) {
    const consumer = await startConsumer();
    await consumer.subscribe();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders });
    await consumer.run("register", { merchant, checkout_id: "private-checkout", reference: "private-buyer" });
    return consumer;
  }

  test.each(["any", "registered"])("reaches a webhook that is still queued, under the policy %s", async (orders) => {
    const consumer = await withCheckout({ orders });
    const bodies = [personalOrder({ checkout_id: undefined }), personalOrder(large), invalid({ id: undefined })];
    const queued = await Promise.all(bodies.map((body) => consumer.message(body)));
    await erase(consumer);
    await consumer.receive("deliveries", queued);
    await consumer.deliver(personalOrder({ checkout_id: undefined }));
    expect(await select("SELECT DISTINCT outcome FROM deliveries")).toEqual([{ outcome: "erased" }]);
    expect([await whereItIs(), await select("SELECT * FROM changes")]).toEqual([[], []]);
  });

  test("reaches a webhook that a consumer is about to commit", async () => {
    const consumer = await withCheckout();
    // The erasure gets as far as the tombstone and the search, and has not yet deleted the registration.
    consumer.beforeNextCommit(async () => {
      const usual = consumer.around;
      consumer.around = (call, proceed) =>
        call.statements?.[0].sql.startsWith("DELETE FROM registrations") ? Promise.reject(new Error("Cut")) : proceed();
      await expect(erase(consumer)).rejects.toThrow(/unavailable/);
      consumer.around = usual;
    });
    expect((await consumer.deliver(personalOrder())).outcome).toBe("erased");
    await erase(consumer);
    expect(await whereItIs()).toEqual([]);
  });

  test("reaches a dead letter, and a held delivery once another names its checkout", async () => {
    const consumer = await withCheckout({ orders: "registered" });
    expect((await consumer.deliver(personalOrder({ checkout_id: undefined }))).outcome).toBe("held");
    await consumer.receive("dead-letters", [await consumer.message(personalOrder())]);
    await erase(consumer);
    await consumer.sweep();
    expect(await whereItIs()).toEqual([]);
  });

  test("reaches a failed delivery", async () => {
    const consumer = await withCheckout();
    const { id } = await consumer.deliver(invalid());
    await select("UPDATE deliveries SET outcome = 'failed', replay_at = 9e15 WHERE id = ?", id);
    expect(await erase(consumer)).toEqual({ orders: 1 });
    expect(await whereItIs()).toEqual([]);
  });

  describe.each(["this release", "an earlier release"])("reaches an invalid body that %s stored", (release) => {
    test.each([
      ["with both ids", invalid()],
      ["in R2", invalid(large)],
      ["in an envelope", { checkout_id: "private-checkout", order: invalid({ checkout_id: undefined }) }],
      ["with no order id", invalid({ id: undefined })],
      ["that is no order", { checkout_id: "private-checkout", street: "1 Private Lane" }],
    ])("%s", async (_name, body) => {
      const consumer = await withCheckout();
      expect((await consumer.deliver(body)).outcome).toBe("invalid");
      await consumer.deliver(order({ currency: "?" }));
      if (release !== "this release") await select("UPDATE deliveries SET checkout_id = NULL");
      await erase(consumer);
      expect(await whereItIs()).toEqual([]);
      expect(await select("SELECT outcome FROM deliveries ORDER BY position")).toEqual([
        { outcome: "erased" },
        { outcome: "invalid" },
      ]);
    });
  });

  test("reaches what is stored under a name that has since become an alias", async () => {
    const consumer = await withCheckout();
    await consumer.run("register", { merchant: MERCHANT, order_id: "private-2", reference: "private-buyer" });
    await consumer.deliver(invalid(), { signer: ALIAS });
    await consumer.deliver(invalid({ id: "private-2", checkout_id: undefined }), { signer: ALIAS });
    await addAlias(consumer);
    await erase(consumer);
    expect(await whereItIs()).toEqual([]);
  });

  test("holds when the name that it was done under becomes an alias", async () => {
    const consumer = await withCheckout({ merchant: ALIAS });
    await erase(consumer);
    await addAlias(consumer);
    expect((await consumer.deliver(personalOrder(), { signer: ALIAS })).outcome).toBe("erased");
    expect(await whereItIs()).toEqual([]);
  });

  test("refuses to register the checkout again", async () => {
    const consumer = await withCheckout();
    await erase(consumer);
    const again = { merchant: MERCHANT, checkout_id: "private-checkout?key=k", order_id: "private-1" };
    await expect(consumer.run("register", again)).rejects.toThrow(/checkout was erased/);
  });

  test("spares another merchant's checkout of that id, and an order that is registered as someone else's", async () => {
    const consumer = await withCheckout();
    const theirs = { merchant: MERCHANT, checkout_id: "private-checkout", order_id: "2", reference: "other" };
    await consumer.run("register", theirs);
    await erase(consumer);
    await consumer.run("register", theirs);
    const outcomes = [
      await consumer.deliver(personalOrder({ id: "2" })),
      await consumer.deliver(personalOrder(), { signer: ALIAS }),
      await consumer.deliver(personalOrder()),
    ];
    expect(outcomes.map(({ outcome }) => outcome)).toEqual(["applied", "applied", "erased"]);
  });
});

test("erasure by key takes a body that names only the order's checkout, and no later order of that checkout", async () => {
  const consumer = await startConsumer();
  await consumer.deliver(personalOrder());
  await consumer.deliver(personalOrder({ id: undefined }));
  await consumer.run("eraseOrder", KEY);
  expect(await whereItIs()).toEqual([]);
  expect((await consumer.deliver(personalOrder({ id: "2" }))).outcome).toBe("applied");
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
