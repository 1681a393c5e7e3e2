import { describe, expect, test } from "vitest";
import { DAY, databasesWhere, event, keyOf, MERCHANT, order, select, tableNames } from "../consumer.fixture.ts";
import { databasesOfOrder, startSeveral } from "./databases.fixture.ts";

const shipped = { events: [event(1, "shipped")] };
const CHECKOUT = "checkout-501";
const EMAIL = "buyer@mail.example";
const ofBuyer = { checkout_id: CHECKOUT, reference: "buyer-1", buyer: { email: EMAIL } };

async function tablesWith(text) {
  const tables = [];
  for (const name of await tableNames()) {
    if (JSON.stringify(await select(`SELECT * FROM ${name}`)).includes(text)) tables.push(name);
  }
  return tables;
}

/** The checkout is in database 1 and the order in 2, since each was seen without the other. */
async function startApart() {
  const consumer = await startSeveral(4);
  await consumer.registerIn(1, ofBuyer);
  await consumer.deliverTo(2, { checkout_id: null });
  return consumer;
}

const LINKS = {
  "a registration": (consumer) => consumer.registerIn(0, { order_id: "501", checkout_id: CHECKOUT }),
  "a webhook": (consumer) => consumer.deliverTo(0, shipped),
};

describe.each(Object.entries(LINKS))("once %s links an order to a checkout in another database", (_, link) => {
  test("the order has its buyer, and hears of later edits", async () => {
    const consumer = await startApart();
    await consumer.sweep();
    await link(consumer);
    expect([await databasesOfOrder("501"), (await consumer.order()).reference]).toEqual([[2], "buyer-1"]);

    await consumer.subscribe({ channel: "email", url: undefined, to: "buyer" });
    await consumer.registerIn(0, { checkout_id: CHECKOUT, buyer: { email: "new@mail.example" } });
    await consumer.deliverTo(0, { events: [event(1, "shipped"), event(2, "delivered")] });
    await consumer.answerCalls();
    expect(new Set(consumer.emails.map(({ to }) => to))).toEqual(new Set(["new@mail.example"]));
  });

  test.each([[{ order_id: "501" }], [{ checkout_id: CHECKOUT }]])(
    "the buyer is forgotten everywhere through %j",
    async (ids) => {
      const consumer = await startApart();
      await consumer.registerIn(0, { order_id: "501", buyer: { email: EMAIL } });
      await link(consumer);
      await consumer.registerIn(0, { ...ids, buyer: null });
      await consumer.sweep();
      expect(await tablesWith(EMAIL)).toEqual([]);
    },
  );

  test.each([
    ["eraseOrder", keyOf()],
    ["eraseReference", "buyer-1"],
  ])("%s leaves nothing of it in either", async (command, name) => {
    const consumer = await startApart();
    await link(consumer);
    await consumer.run(command, name);
    await consumer.sweep();
    for (const text of [EMAIL, "buyer-1", CHECKOUT]) expect(await tablesWith(text), text).toEqual([]);
    expect((await consumer.deliverTo(3, shipped)).outcome).toBe("erased");
    await expect(LINKS["a registration"](consumer)).rejects.toThrow("was erased");
  });

  test("retention leaves nothing of it either", async () => {
    const consumer = await startApart();
    await consumer.run("saveMerchant", { profile: MERCHANT, blocked: true });
    await consumer.registerIn(0, { order_id: "sibling", checkout_id: CHECKOUT, buyer: { email: EMAIL } });
    await link(consumer);
    await consumer.deliverTo(0, { events: [event(1, "shipped"), event(2, "delivered")] });
    for (const days of [179, 2, 1]) {
      consumer.skip(days * DAY);
      await consumer.sweep();
    }
    for (const text of [EMAIL, CHECKOUT]) expect(await tablesWith(text), text).toEqual([]);
  });
});

test("a registration of the checkout releases a delivery that is held in another database", async () => {
  const consumer = await startSeveral();
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
  await consumer.deliverTo(1, { id: "other", checkout_id: CHECKOUT });
  await consumer.deliverTo(2, { checkout_id: null });
  await consumer.deliverTo(0, shipped);
  expect((await consumer.registerIn(0, ofBuyer)).released).toBe(2);
  await consumer.sweep();
  expect(await select("SELECT DISTINCT outcome FROM deliveries WHERE outcome = 'held'")).toEqual([]);
  expect([await databasesOfOrder("501"), (await consumer.order()).reference]).toEqual([[2], "buyer-1"]);
});

test("the cron finishes a copy that was interrupted", async () => {
  const consumer = await startApart();
  await consumer.deliverTo(0, shipped);
  const mend = consumer.takeDown(2);
  await expect(consumer.registerIn(0, { checkout_id: CHECKOUT, reference: "buyer-2" })).rejects.toThrow(
    "needs database 2",
  );
  mend();
  expect((await consumer.order()).reference).toBe("buyer-1");
  await consumer.sweep();
  expect((await consumer.order()).reference).toBe("buyer-2");
  expect(await select("SELECT * FROM shared_checkouts WHERE checkout_id IS NOT NULL")).toEqual([]);
});

test("a copy that is overtaken cannot bring back what a later one took away", async () => {
  const consumer = await startApart();
  consumer.around = async (call, proceed) => {
    if (!(call.database === 2 && call.statements.some(({ sql }) => sql.includes("INTO shared_checkouts"))))
      return proceed();
    consumer.around = (_call, again) => again();
    await consumer.registerIn(0, { checkout_id: CHECKOUT, buyer: null });
    return proceed();
  };
  expect((await consumer.deliverTo(0, shipped)).outcome).toBe("applied");
  expect([await tablesWith(EMAIL), (await consumer.order()).reference]).toEqual([[], "buyer-1"]);
});

test("a registration that lands while its order is being decided is not missed", async () => {
  const consumer = await startSeveral();
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
  consumer.beforeNextCommit(() => consumer.registerIn(2, ofBuyer));
  expect((await consumer.deliverTo(1)).outcome).toBe("applied");
  expect([await databasesWhere("SELECT 1 FROM registrations"), (await consumer.order()).reference]).toEqual([
    [1],
    "buyer-1",
  ]);
});

test("an order that arrives after its checkout was erased in another database is erased", async () => {
  const consumer = await startApart();
  expect(await consumer.run("eraseReference", "buyer-1")).toEqual({ orders: 0 });
  expect((await consumer.deliverTo(0, shipped)).outcome).toBe("erased");
  expect(await select("SELECT key FROM orders")).toEqual([]);
});

test("erasing a buyer reaches every database, and spares an order that its own database knows to be another's", async () => {
  const consumer = await startSeveral();
  for (const database of [0, 1, 2]) {
    await consumer.registerIn(database, { checkout_id: `checkout-in-${database}`, reference: "buyer-1" });
    await consumer.deliver(order({ id: `in-${database}` }));
  }
  await consumer.registerIn(2, { order_id: "theirs", reference: "buyer-2" });
  await consumer.registerIn(0, { order_id: "theirs", checkout_id: "checkout-in-1" });
  await consumer.deliver(order({ id: "theirs", checkout_id: "checkout-in-1" }));

  const mend = consumer.takeDown(2);
  await expect(consumer.run("eraseReference", "buyer-1")).rejects.toThrow("needs database 2");
  mend();
  expect(await consumer.run("eraseReference", "buyer-1")).toEqual({ orders: 3 });
  expect(await select("SELECT order_id, reference FROM orders")).toEqual([
    { order_id: "theirs", reference: "buyer-2" },
  ]);
  expect(await tablesWith("buyer-1")).toEqual([]);
});
