import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import {
  DAY,
  databasesWhere,
  event,
  keyOf,
  MERCHANT,
  MINUTE,
  meterRows,
  objectKeys,
  order,
  select,
  selectIn,
  startConsumer,
} from "../consumer.fixture.ts";
import { databasesOfOrder, startSeveral } from "./databases.fixture.ts";

const shipped = { events: [event(1, "shipped")] };
const large = { note: "n".repeat(110_000) };
const TABLES_FOR_SEVERAL = ["databases", "placements", "edits", "seats", "seat_requests", "shared_checkouts"];

function watchCalls(consumer) {
  const calls = [];
  consumer.around = (call, proceed) => {
    if (call.kind === "d1") calls.push(call);
    return proceed();
  };
  return calls;
}

test("one database neither reads nor writes the directory", async () => {
  const consumer = await startConsumer();
  await consumer.subscribe();
  const calls = watchCalls(consumer);
  await consumer.deliver(order());
  expect(calls).toHaveLength(2);
  await consumer.run("register", { merchant: MERCHANT, order_id: "501", checkout_id: "c" });
  await consumer.send();
  await consumer.sweep();
  expect(calls.flatMap(({ statements }) => statements).filter(({ sql }) => /placements|\bseats\b/.test(sql))).toEqual(
    [],
  );
  for (const table of TABLES_FOR_SEVERAL) expect(await select(`SELECT * FROM ${table}`), table).toEqual([]);
});

describe("new orders", () => {
  test("of one batch go together, and batches go to the first four databases with room", async () => {
    const consumer = await startSeveral(6);
    await selectIn(0, "UPDATE databases SET has_room = 0 WHERE number = 1");
    const used = [];
    for (const [batch, random] of [0, 0.3, 0.6, 0.99].entries()) {
      consumer.world.random = () => random;
      const ids = [`${batch}a`, `${batch}b`];
      await consumer.receive("deliveries", await Promise.all(ids.map((id) => consumer.message(order({ id })))));
      used.push((await Promise.all(ids.map((id) => databasesOfOrder(id)))).flat());
    }
    expect(used).toEqual([
      [0, 0],
      [2, 2],
      [3, 3],
      [4, 4],
    ]);
  });

  test.each([
    [6.9e9, [1]],
    [7e9, []],
    // Room for two of the three open orders to grow.
    [7e9 - 25_000, []],
    [7e9 - 35_000, [1]],
  ])("go to a database of %i bytes only if its open orders have room to grow", async (bytes, withRoom) => {
    const consumer = await startSeveral(2);
    for (const id of ["a", "b", "c"]) await consumer.deliverTo(1, { id });
    await consumer.deliverTo(1, { id: "finished", events: [event(1, "delivered")] });
    consumer.around = async (call, proceed) => {
      const result = await proceed();
      return call.method === "all" ? { ...result, meta: { ...result.meta, size_after: bytes } } : result;
    };
    await consumer.cron();
    expect((await selectIn(0, "SELECT number FROM databases WHERE has_room")).map(({ number }) => number)).toEqual(
      withRoom,
    );
  });

  test("spare the main database when none has room, even if the other has just failed", async () => {
    const consumer = await startSeveral(2);
    const mend = consumer.takeDown(1);
    await consumer.fillOnly(1);
    await consumer.receive("deliveries", [await consumer.message(order({ id: "unlucky" }))]);
    mend();
    consumer.world.random = () => 0;
    await consumer.deliverTo(-1);
    expect(await databasesOfOrder("501")).toEqual([1]);
  });

  test("go where their checkout was registered, and stay there", async () => {
    const consumer = await startSeveral();
    await consumer.registerIn(2, { checkout_id: "checkout-501", reference: "buyer-1" });
    await consumer.deliverTo(1);
    await consumer.deliverTo(0, { ...shipped, checkout_id: null });
    expect(await databasesOfOrder("501")).toEqual([2]);
    expect((await consumer.changes()).map(({ data }) => [data.sequence, data.order.reference])).toContainEqual([
      1,
      "buyer-1",
    ]);
  });

  test("get one place when two consumers race to give them different ones", async () => {
    const consumer = await startSeveral();
    await consumer.fillOnly(1);
    consumer.around = async (call, proceed) => {
      if (!call.statements?.some(({ sql }) => sql.includes("INTO placements"))) return proceed();
      consumer.around = (_call, again) => again();
      await consumer.deliverTo(2);
      return proceed();
    };
    await consumer.deliver(order(shipped));
    expect(await databasesOfOrder("501")).toEqual([2]);
    expect(await consumer.changeTypes()).toEqual(["order.created", "fulfillment.shipped"]);
  });

  test("cost the main database one read and one write a batch, and their updates one read", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(1, { id: "first" });
    await consumer.sweep();
    await consumer.fillOnly(1);
    const calls = watchCalls(consumer);
    const asked = () => calls.splice(0).map(({ database }) => database);
    await consumer.deliver(order());
    expect(asked()).toEqual([0, 0, 1, 1]);
    await consumer.deliver(order(shipped));
    expect(asked()).toEqual([0, 1, 1]);
  });
});

describe("growing", () => {
  test("moves nothing that the main database has, in whatever form", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order({ id: "stored" }));
    await consumer.deliver(order({ id: "erased" }));
    await consumer.run("eraseOrder", keyOf("erased"));
    await consumer.run("register", { merchant: MERCHANT, order_id: "awaited" });
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "checkout-begun", reference: "buyer-1" });
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "checkout-forgotten", reference: "buyer-2" });
    await consumer.run("eraseReference", "buyer-2");
    await consumer.grow(3);
    await consumer.fillOnly(2);

    const outcomes = {};
    for (const id of ["stored", "erased", "awaited", "begun", "forgotten", "new"]) {
      const { outcome } = await consumer.deliver(order({ id, ...shipped }));
      outcomes[id] = [outcome, ...(await databasesWhere("SELECT 1 FROM deliveries WHERE order_key = ?", keyOf(id)))];
    }
    expect(outcomes).toEqual({
      stored: ["applied", 0],
      erased: ["erased", 0],
      awaited: ["applied", 0],
      begun: ["applied", 0],
      forgotten: ["erased", 0],
      new: ["applied", 2],
    });
  });

  test("stops a consumer from before it, which would put a new order in a second database", async () => {
    const consumer = await startConsumer();
    const message = await consumer.message(order());
    consumer.beforeNextCommit(async () => {
      await consumer.grow(2);
      await consumer.fillOnly(1);
      await consumer.deliver(order(shipped));
    });
    expect(await consumer.receive("deliveries", [message])).toEqual([expect.any(Number)]);
    expect(await consumer.receive("deliveries", [message])).toEqual(["ack"]);
    expect(await databasesOfOrder("501")).toEqual([1]);
  });

  test("gives a database no order before the cron has opened it", async () => {
    const consumer = await startConsumer();
    await consumer.bind(3);
    consumer.world.random = () => 0.99;
    await consumer.deliver(order());
    expect(await databasesOfOrder("501")).toEqual([0]);
  });

  test.each([
    ["the main one again", (consumer) => consumer.env.DB],
    [
      "one with orders",
      async (consumer) => {
        await selectIn(1, "INSERT INTO registrations (id, merchant, created_at, updated_at) VALUES ('r', 'm', 0, 0)");
        return consumer.env.DB_1;
      },
    ],
  ])("does not open %s", async (_, bindingFor) => {
    const consumer = await startConsumer();
    await consumer.bind(2);
    consumer.env.DB_1 = await bindingFor(consumer);
    await consumer.sweep();
    expect(await selectIn(0, "SELECT * FROM databases")).toEqual([]);
    expect((await consumer.deliver(order())).outcome).toBe("applied");
  });
});

describe("a wrong binding", () => {
  test.each([
    ["DB_2", ({ DB_2: _, ...rest }) => rest, "the binding DB_2 is missing"],
    ["DB_1", ({ DB_1: _, ...rest }) => rest, "the binding DB_1 is missing"],
    [
      "a swapped pair",
      (all) => ({ ...all, DB_1: all.DB_2, DB_2: all.DB_1 }),
      "the binding DB_2 is to another database",
    ],
  ])("(%s) is refused by name, and nothing is stored or deleted", async (_, misbind, text) => {
    const consumer = await startSeveral();
    await consumer.deliverTo(2, large);
    const whole = consumer.env;
    const stored = await objectKeys();
    consumer.env = misbind(whole);

    expect(await consumer.receive("deliveries", [await consumer.message(order(shipped))])).toEqual([
      expect.any(Number),
    ]);
    await expect(consumer.run("register", { merchant: MERCHANT, order_id: "501" })).rejects.toThrow(text);
    consumer.skip(16 * DAY);
    await consumer.sweep();
    await consumer.sweep();
    expect([await databasesOfOrder("501"), await select("SELECT id FROM registrations"), await objectKeys()]).toEqual([
      [2],
      [],
      stored,
    ]);
  });

  test("cannot erase a buyer in part and call it done", async () => {
    const consumer = await startSeveral(2);
    await consumer.registerIn(1, { order_id: "501", reference: "buyer-1" });
    consumer.env = { ...consumer.env, DB_1: undefined };
    await expect(consumer.run("eraseReference", "buyer-1")).rejects.toThrow("the binding DB_1 is missing");
  });
});

describe("a database that fails", () => {
  test.each([
    ["D1_ERROR: Network connection lost.", 1, 3],
    ["D1_ERROR: Exceeded maximum DB size.", 250, 350],
  ])("with %j delays only its own orders, and is given no new ones", async (text, least, most) => {
    const consumer = await startSeveral();
    for (const database of [0, 1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
    const mend = consumer.takeDown(1, text);
    const batch = await Promise.all([0, 1, 2].map((n) => consumer.message(order({ id: `in-${n}`, ...shipped }))));
    const [first, delay, third] = await consumer.receive("deliveries", batch);
    expect([first, delay >= least && delay <= most, third]).toEqual(["ack", true, "ack"]);

    await selectIn(0, "UPDATE databases SET has_room = number > 0");
    consumer.world.random = () => 0;
    await consumer.deliver(order({ id: "new" }));
    expect(await databasesOfOrder("new")).toEqual([2]);
    await expect(consumer.run("register", { merchant: MERCHANT, order_id: "in-1" })).rejects.toThrow(
      "needs database 1",
    );
    await consumer.run("register", { merchant: MERCHANT, order_id: "in-2" });
    await consumer.run("eraseOrder", keyOf("in-2"));

    mend();
    expect(await consumer.receive("deliveries", [batch[1]])).toEqual(["ack"]);
    expect(await consumer.changeTypes(keyOf("in-1"))).toEqual(["order.created", "fulfillment.shipped"]);
  });

  test("slowly is left alone for a while, so that it holds up no more batches", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(1);
    const message = await consumer.message(order(shipped));
    const mend = consumer.takeDown(1, "D1_ERROR: D1 DB is overloaded.");
    await consumer.receive("deliveries", [message]);
    mend();
    consumer.skip(11_000);
    expect(await consumer.receive("deliveries", [message])).toEqual([expect.any(Number)]);
    consumer.skip(11_000);
    expect(await consumer.receive("deliveries", [message])).toEqual(["ack"]);
  });

  test("raises one alert, and holds up no other database's dead letters", async () => {
    const consumer = await startSeveral();
    for (const database of [1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
    const letters = await Promise.all([1, 2].map((n) => consumer.message(order({ id: `in-${n}`, ...shipped }))));
    await consumer.receive("dead-letters", letters);
    const mend = consumer.takeDown(1);
    for (let minute = 0; minute < 5; minute++) {
      await consumer.sweep();
      consumer.skip(MINUTE);
    }
    expect(await objectKeys("dead-letters/")).toEqual([`dead-letters/${letters[0].envelope.id}`]);
    expect((await consumer.delivery(letters[1])).outcome).toBe("applied");
    expect(await consumer.changeTypes("alerts")).toEqual(["alert.deliveries_failed", "alert.database_down"]);
    expect(await databasesWhere("SELECT 1 FROM changes WHERE order_key = 'alerts'")).toEqual([0]);

    mend();
    await consumer.sweep();
    expect((await consumer.delivery(letters[0])).outcome).toBe("applied");
    expect(await select("SELECT * FROM episodes")).toEqual([]);
  });

  test("by being the main one, and full, still lets the others' orders be updated", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(1);
    await consumer.sweep();
    consumer.around = (call, proceed) =>
      call.database === 0 && call.statements.some(({ sql }) => /^\s*(INSERT|UPDATE)/.test(sql))
        ? Promise.reject(new Error("D1_ERROR: Exceeded maximum DB size."))
        : proceed();
    const batch = [await consumer.message(order({ id: "new" })), await consumer.message(order(shipped))];
    expect(await consumer.receive("deliveries", batch)).toEqual([expect.any(Number), "ack"]);
  });
});

describe("R2, which all databases share,", () => {
  test("loses its orphans and nothing else", async () => {
    const consumer = await startSeveral();
    for (const database of [0, 1, 2]) await consumer.deliverTo(database, { id: `in-${database}`, ...large });
    const kept = await objectKeys();
    await consumer.deliverTo(2, { id: "erased" });
    await consumer.run("eraseOrder", keyOf("erased"));
    consumer.skip(DAY);
    await consumer.sweep();
    await env.OBJECTS.put(`snapshots/${keyOf("erased")}/2-never-committed`, "{}");
    await consumer.message(order({ id: "never-queued", ...large }));
    expect(await objectKeys()).toHaveLength(kept.length + 2);

    consumer.skip(16 * DAY);
    await consumer.sweep();
    await consumer.sweep();
    expect(await objectKeys()).toEqual(kept);
  });

  test("keeps the bodies of a database that does not answer", async () => {
    const consumer = await startSeveral();
    await consumer.deliverTo(1, large);
    const kept = await objectKeys();
    consumer.takeDown(1);
    consumer.skip(16 * DAY);
    await consumer.sweep();
    await consumer.sweep();
    expect(await objectKeys()).toEqual(kept);
  });

  test("may have lost the body of a message that comes again, which is still known", async () => {
    const consumer = await startSeveral();
    await consumer.fillOnly(2);
    const message = await consumer.message(order(large));
    await consumer.receive("deliveries", [message]);
    await consumer.run("eraseOrder", keyOf());
    expect(await objectKeys()).toEqual([]);
    expect(await consumer.receive("deliveries", [message])).toEqual(["ack"]);
    expect(await databasesWhere("SELECT 1 FROM deliveries")).toEqual([2]);
  });
});

test("every database's orders stall and expire, and an idle minute writes nothing", async () => {
  const consumer = await startSeveral();
  for (const database of [0, 1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
  await consumer.run("saveMerchant", { profile: MERCHANT, blocked: true });
  consumer.skip(8 * DAY);
  await consumer.sweep();
  expect(await databasesWhere("SELECT 1 FROM orders WHERE phase = 'stalled'")).toEqual([0, 1, 2]);
  consumer.skip(400 * DAY);
  await consumer.sweep();
  await consumer.sweep();
  expect([await select("SELECT key FROM orders"), await databasesWhere("SELECT 1 FROM tombstones")]).toEqual([
    [],
    [0, 1, 2],
  ]);
  expect((await consumer.deliverTo(1, { id: "in-2" })).outcome).toBe("erased");

  await consumer.sweep();
  const rows = meterRows(consumer);
  await consumer.sweep();
  expect(rows.written).toBe(0);
});

test("a merchant is asked about no more orders a minute for having them in several databases", async () => {
  const consumer = await startSeveral();
  await consumer.run("saveMerchant", {
    profile: MERCHANT,
    endpoint: { transport: "rest", url: "https://api.example" },
  });
  for (let n = 0; n < 36; n++) await consumer.registerIn(n % 3, { order_id: `o${n}` });
  consumer.answer = ({ url }) => Response.json(order({ id: url.split("/").at(-1) }));
  const asked = [];
  for (let minute = 0; minute < 4; minute++) {
    consumer.skip(MINUTE);
    await consumer.sweep();
    asked.push(consumer.requests.splice(0).filter(({ url }) => url.includes("/orders/")).length);
  }
  expect([Math.max(...asked), asked.reduce((sum, count) => sum + count)]).toEqual([20, 36]);
  expect([(await select("SELECT key FROM orders")).length, await select("SELECT * FROM lookups")]).toEqual([36, []]);
});
