import { describe, expect, test } from "vitest";
import { databasesWhere, event, MERCHANT, MINUTE, order } from "../consumer.fixture.ts";
import { startSeveral } from "./databases.fixture.ts";

describe("a batch for three databases", () => {
  async function withUpdates() {
    const consumer = await startSeveral();
    await consumer.subscribe();
    const updates = [];
    for (const database of [0, 1, 2]) {
      await consumer.deliverTo(database, { id: `o${database}`, checkout_id: `c${database}` });
      const update = order({ id: `o${database}`, checkout_id: `c${database}`, events: [event(1, "shipped")] });
      updates.push(await consumer.message(update));
    }
    await consumer.send();
    const woken = () => consumer.queues.NOTIFICATIONS.map(({ body }) => body.database ?? 0).sort();
    return { consumer, updates, woken };
  }

  test("wakes a sender in each", async () => {
    const { consumer, updates, woken } = await withUpdates();
    await consumer.receive("deliveries", updates);
    expect(woken()).toEqual([0, 1, 2]);
  });

  test("wakes the senders of the others while one hangs", async () => {
    const { consumer, updates, woken } = await withUpdates();
    const hang = Promise.withResolvers();
    consumer.around = (call, proceed) => (call.database === 2 ? hang.promise.then(proceed) : proceed());
    const received = consumer.receive("deliveries", updates);
    await expect.poll(woken, { timeout: 8000 }).toEqual([0, 1]);
    hang.resolve();
    expect([await received, woken()]).toEqual([
      ["ack", "ack", "ack"],
      [0, 1, 2],
    ]);
  });
});

test("an awaited order is asked for in the first minute, from its own database and not from its checkout's", async () => {
  const consumer = await startSeveral();
  const endpoint = { transport: "rest", url: "https://api.example/ucp" };
  await consumer.run("saveMerchant", { profile: MERCHANT, endpoint });
  consumer.answer = () => Response.json({ messages: [{ type: "error", code: "not_found" }] }, { status: 404 });
  await consumer.registerIn(1, { checkout_id: "shared" });
  await consumer.deliverTo(2, { id: "arrived", checkout_id: undefined });
  await consumer.registerIn(2, { order_id: "arrived", checkout_id: "shared" });
  await consumer.registerIn(2, { order_id: "missing" });
  consumer.skip(MINUTE);
  await consumer.sweep();
  expect(consumer.requests.map(({ url }) => url.split("/").at(-1))).toEqual(["missing"]);
  expect(await databasesWhere("SELECT 1 FROM lookups")).toEqual([2]);
});
