import { expect, test } from "vitest";
import { event, MINUTE, order, select, selectIn } from "../consumer.fixture.ts";
import { startSeveral } from "./databases.fixture.ts";

async function fill(consumer, each, more = {}) {
  for (const database of [0, 1, 2]) {
    await consumer.fillOnly(database);
    const ids = Array.from({ length: each }, (_, n) => `${database}-${n}`);
    await consumer.receive("deliveries", await Promise.all(ids.map((id) => consumer.message(order({ id, ...more })))));
  }
}

const changesSent = (consumer) => consumer.requests.map(({ body }) => JSON.parse(body));

test.each([1, 7])(
  "no more than max_concurrency = %i requests are out, and all are sent without the cron",
  async (limit) => {
    const consumer = await startSeveral();
    await consumer.subscribe({ max_concurrency: limit });
    await fill(consumer, 8, { events: [event(1, "shipped")] });
    let [out, most] = [0, 0];
    consumer.answer = async () => {
      most = Math.max(most, ++out);
      await scheduler.wait(10);
      out -= 1;
      return new Response();
    };
    await consumer.answerCalls();
    expect(most).toBeLessThanOrEqual(limit);
    const byOrder = Map.groupBy(changesSent(consumer), ({ data }) => data.order.id);
    expect([...byOrder.values()].map((changes) => changes.map(({ data }) => data.sequence))).toEqual(
      Array(24).fill([1, 2]),
    );
    expect([await select("SELECT * FROM seats"), await select("SELECT * FROM seat_requests")]).toEqual([[], []]);
  },
);

test("a rate limit is one limit, and a long backlog in one database does not starve the others", async () => {
  const consumer = await startSeveral();
  await consumer.subscribe({ rate_limit: 2, max_concurrency: 1 });
  await fill(consumer, 25);
  // Only waiting for a turn moves the clock on. The sender's tick is left to wait for real.
  consumer.world.sleep = (ms) => (ms === 1000 ? scheduler.wait(50) : Promise.resolve(consumer.skip(Math.max(ms, 0))));
  await consumer.answerCalls();
  const turns = consumer.requests.map(({ at }) => Math.floor(at / 500));
  expect([turns.length, new Set(turns).size]).toEqual([75, 75]);
  const databases = changesSent(consumer).map(({ data }) => data.order.id[0]);
  expect(new Set(databases.slice(0, 48)).size).toBe(3);
});

test("a 429 holds back every database, and one call at its end wakes them all", async () => {
  const consumer = await startSeveral();
  await consumer.subscribe();
  consumer.answer = () => new Response("", { status: 429, headers: { "retry-after": "90" } });
  await consumer.deliverTo(1, { id: "first" });
  await consumer.answerCalls();
  consumer.answer = () => new Response();
  await fill(consumer, 1);
  await consumer.answerCalls();
  expect(consumer.requests.splice(0)).toHaveLength(1);

  consumer.skip(2 * MINUTE);
  const { NOTIFICATIONS, SLOW_NOTIFICATIONS } = consumer.queues;
  for (const call of [...NOTIFICATIONS, ...SLOW_NOTIFICATIONS]) call.delaySeconds = 0;
  await consumer.answerCalls();
  expect(consumer.requests).toHaveLength(4);
});

test("a sender whose database is down gives its seat back", async () => {
  const consumer = await startSeveral();
  await consumer.subscribe({ max_concurrency: 1 });
  for (const database of [1, 2]) await consumer.deliverTo(database, { id: `in-${database}` });
  consumer.takeDown(1);
  await expect(consumer.answerCalls()).rejects.toThrow("Network connection lost");
  await consumer.answerCalls();
  expect(changesSent(consumer).map(({ data }) => data.order.id)).toEqual(["in-2"]);
  expect(await selectIn(0, "SELECT * FROM seats")).toEqual([]);
});
