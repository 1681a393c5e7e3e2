import { describe, expect, test } from "vitest";
import {
  databasesWhere,
  event,
  keyOf,
  MERCHANT,
  MINUTE,
  order,
  select,
  selectIn,
  startConsumer,
} from "../consumer.fixture.ts";
import { databasesOfOrder, startSeveral } from "./databases.fixture.ts";

const shipped = { events: [event(1, "shipped")] };
const ALIAS = "https://linen-shop.example/.well-known/ucp";
const sentTo = (consumer) => consumer.requests.map(({ body }) => JSON.parse(body));

describe("a subscription", () => {
  test("from before the growth or after it hears from every database, and its secrets stay in the main one", async () => {
    const consumer = await startConsumer();
    await consumer.subscribe({ url: "https://hooks.example/old?key=credential" });
    await consumer.grow(3);
    await consumer.subscribe({ url: "https://hooks.example/new", types: ["fulfillment.*"] });
    for (const database of [0, 1, 2]) {
      await consumer.fillOnly(database);
      await consumer.deliver(order({ id: `in-${database}`, ...shipped }));
    }
    await consumer.answerCalls();
    const counts = Object.groupBy(consumer.requests, ({ url }) => url);
    expect(
      Object.entries(counts)
        .map(([url, all]) => [url, all.length])
        .sort(),
    ).toEqual([
      ["https://hooks.example/new", 3],
      ["https://hooks.example/old?key=credential", 6],
    ]);
    expect(await databasesWhere("SELECT 1 FROM secrets UNION SELECT 1 FROM withheld")).toEqual([0]);
    expect(await databasesWhere("SELECT 1 FROM subscriptions WHERE target LIKE '%credential%'")).toEqual([]);
  });

  test("made while a database is down misses nothing that is recorded there afterwards", async () => {
    const consumer = await startSeveral();
    const mend = consumer.takeDown(1);
    await consumer.subscribe();
    mend();
    await consumer.deliverTo(1);
    await consumer.answerCalls();
    expect(sentTo(consumer).map(({ type }) => type)).toEqual(["order.created"]);
  });

  test("made while a batch is under way gets that batch's changes", async () => {
    const consumer = await startSeveral();
    consumer.beforeNextCommit(() => consumer.subscribe());
    await consumer.deliverTo(2);
    expect(await databasesWhere("SELECT 1 FROM notifications")).toEqual([2]);
  });

  test("is paused, resumed, replayed and deleted everywhere", async () => {
    const consumer = await startSeveral();
    for (const database of [0, 1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
    const { id } = await consumer.subscribe();
    await consumer.run("updateSubscription", id, { state: "paused" });
    expect(await consumer.run("replaySubscription", id, 0)).toEqual({ queued: 3, resume_from: null });
    await consumer.send();
    expect(consumer.requests).toEqual([]);
    await consumer.run("updateSubscription", id, { state: "active" });
    await consumer.answerCalls();
    expect(
      sentTo(consumer)
        .map(({ data }) => data.order.id)
        .sort(),
    ).toEqual(["in-0", "in-1", "in-2"]);

    await consumer.run("deleteSubscription", id);
    for (const table of ["subscriptions", "notifications", "senders", "seats"])
      expect(await select(`SELECT * FROM ${table}`), table).toEqual([]);
  });

  test("that is gone is disabled once, with one alert", async () => {
    const consumer = await startSeveral();
    await consumer.subscribe();
    consumer.answer = () => new Response("", { status: 410 });
    for (const database of [1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
    await consumer.answerCalls();
    await consumer.sweep();
    expect(await consumer.changeTypes("alerts")).toEqual(["alert.subscription_disabled"]);
    expect(await databasesWhere("SELECT 1 FROM subscriptions WHERE state = 'disabled'")).toEqual([0, 1, 2]);
  });
});

describe("a merchant", () => {
  test("that a delivery adds is known to the main database", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(2);
    expect(await selectIn(0, "SELECT profile, orders FROM merchants")).toEqual([{ profile: MERCHANT, orders: "any" }]);
  });

  test("that is trusted releases what is held, also in a database that was down", async () => {
    const consumer = await startSeveral();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
    for (const database of [0, 1, 2])
      expect((await consumer.deliverTo(database, { id: `in-${database}` })).outcome).toBe("held");
    const mend = consumer.takeDown(2);
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any", poll_minutes: 60 });
    mend();
    expect(await databasesWhere("SELECT 1 FROM orders")).toEqual([0, 1]);
    await consumer.sweep();
    expect(await databasesWhere("SELECT 1 FROM orders JOIN lookups ON order_key = key")).toEqual([0, 1, 2]);
  });

  test("that is trusted while a batch is under way holds none of it", async () => {
    const consumer = await startSeveral();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
    consumer.beforeNextCommit(() => consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" }));
    expect((await consumer.deliverTo(1)).outcome).toBe("applied");
  });

  test("cannot be removed while any database has its orders, and then goes from all", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(2);
    await expect(consumer.run("removeMerchant", MERCHANT)).rejects.toThrow("has orders");
    expect((await consumer.deliverTo(2, shipped)).outcome).toBe("applied");
    await consumer.run("eraseOrder", keyOf());
    await consumer.run("removeMerchant", MERCHANT);
    expect(await select("SELECT * FROM merchants")).toEqual([]);
  });
});

describe("an alias", () => {
  const addAlias = (consumer) => consumer.run("saveMerchant", { profile: MERCHANT, aliases: [ALIAS] });

  test("is refused if any database has orders under its name, or cannot say", async () => {
    const consumer = await startSeveral();
    const mend = consumer.takeDown(1);
    await expect(addAlias(consumer)).rejects.toThrow("needs database 1");
    mend();
    expect((await consumer.deliverTo(2, {}, { signer: ALIAS })).outcome).toBe("applied");
    await expect(addAlias(consumer)).rejects.toThrow("already has orders of its own");
    expect(await select("SELECT * FROM merchant_aliases")).toEqual([]);
  });

  test("lets no order be stored under its name between the check and the edit", async () => {
    const consumer = await startSeveral();
    await consumer.fillOnly(1);
    const message = await consumer.message(order(), { signer: ALIAS });
    let verdicts = [];
    consumer.around = async (call, proceed) => {
      if (!call.statements?.some(({ sql }) => sql.includes("INTO merchant_aliases"))) return proceed();
      consumer.around = (_call, again) => again();
      verdicts = await consumer.receive("deliveries", [message]);
      return proceed();
    };
    await addAlias(consumer);
    expect(verdicts).toEqual([expect.any(Number)]);
    expect(await consumer.receive("deliveries", [message])).toEqual(["ack"]);
    expect([await databasesOfOrder("501", ALIAS), await databasesOfOrder("501")]).toEqual([[], [1]]);
  });

  test("brings its registrations and held deliveries to its merchant's orders, wherever those go", async () => {
    const consumer = await startSeveral();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
    await consumer.registerIn(1, { merchant: ALIAS, order_id: "awaited", reference: "buyer-1" });
    const held = await consumer.deliverTo(1, {}, { signer: ALIAS });
    await consumer.registerIn(2, { order_id: "501" });
    await addAlias(consumer);

    expect(await select("SELECT outcome FROM deliveries WHERE id = ?", held.id)).toEqual([{ outcome: "applied" }]);
    expect(await databasesOfOrder("501")).toEqual([2]);
    expect(
      await select("SELECT sum(count) AS count FROM activity WHERE kind = 'delivery' HAVING count(*) > 0"),
    ).toEqual([{ count: 1 }]);
    expect(await select("SELECT DISTINCT merchant FROM registrations")).toEqual([{ merchant: MERCHANT }]);
    await consumer.deliverTo(0, { id: "awaited" }, { signer: ALIAS });
    expect((await consumer.order(keyOf("awaited"))).reference).toBe("buyer-1");
  });

  test("does not bring back an order that was erased under its name in another database", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(1, {}, { signer: ALIAS });
    await consumer.run("eraseOrder", keyOf("501", ALIAS));
    await addAlias(consumer);
    consumer.skip(MINUTE);
    expect((await consumer.deliverTo(2, shipped, { signer: ALIAS })).outcome).toBe("erased");
    expect(await select("SELECT key FROM orders")).toEqual([]);
  });
});
