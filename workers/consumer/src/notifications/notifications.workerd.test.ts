import { notificationIdOf } from "@waybill/store";
import { describe, expect, test } from "vitest";
import { adjustment, DAY, event, MERCHANT, MINUTE, order, select, startConsumer } from "../consumer.fixture.ts";

const shipped = order({ events: [event(1, "shipped")] });
const sent = ({ requests }, url = "https://hooks.example/a") =>
  requests
    .filter((request) => request.url === url)
    .map(({ body }) => `${JSON.parse(body).data.order?.id} ${JSON.parse(body).type}`);
const status = (code, headers) => () => new Response(code === 204 ? null : `said ${code}`, { status: code, headers });
const states = async () =>
  (await select("SELECT state FROM notifications ORDER BY change_position")).map(({ state }) => state);
const subscription = async (id) => (await select("SELECT * FROM subscriptions WHERE id = ?", id))[0];
const attempts = async () =>
  JSON.parse((await select("SELECT attempts FROM notifications ORDER BY change_position"))[0].attempts);

async function withSubscriber(settings, input) {
  const consumer = await startConsumer(settings);
  const { id } = await consumer.subscribe(input);
  const sendAfter = (ms) => {
    consumer.skip(ms);
    return consumer.send();
  };
  return { consumer, id, sendAfter };
}

test.each([
  [{ types: ["fulfillment.*", "order.created"] }, ["501 order.created", "501 fulfillment.shipped"]],
  [{ types: ["adjustment.refund.comp*"] }, ["501 adjustment.refund.completed"]],
  [{ types: ["fulfillment", "order_created", "%"] }, []],
  [
    { types: ["*"], merchant: "linen.example" },
    ["501 order.created", "501 fulfillment.shipped", "501 adjustment.refund.completed"],
  ],
  [{ merchant: "other.example" }, []],
])("the filter %j lets through %j", async (filter, expected) => {
  const { consumer } = await withSubscriber({}, filter);
  await consumer.deliver({ ...shipped, adjustments: [adjustment(2)] });
  await consumer.send();
  expect(sent(consumer)).toEqual(expected);
});

describe("a notification that fails", () => {
  test("is retried on the schedule with jitter, then given up, and its order moves on", async () => {
    const { consumer, sendAfter } = await withSubscriber();
    consumer.answer = ({ body }) => status(body.includes("order.created") ? 500 : 204)();
    await consumer.deliver(shipped);
    const totals = [];
    for (const seconds of [0, 55, 20, 590, 140]) {
      await sendAfter(seconds * 1000);
      totals.push(consumer.requests.length);
    }
    expect(totals).toEqual([1, 1, 2, 2, 4]);
    expect(await states()).toEqual(["failed", "delivered"]);
    expect(await attempts()).toEqual(
      Array(3).fill({
        at: expect.any(Number),
        ok: false,
        status: 500,
        duration_ms: expect.any(Number),
        response: "said 500",
      }),
    );
    expect(await select("SELECT * FROM lanes")).toEqual([]);
  });

  test("waits for a longer Retry-After", async () => {
    const { consumer, sendAfter } = await withSubscriber();
    consumer.answer = status(429, { "retry-after": "3600" });
    await consumer.deliver(order());
    for (const minutes of [0, 59]) await sendAfter(minutes * MINUTE);
    expect(consumer.requests).toHaveLength(1);
    await sendAfter(2 * MINUTE);
    expect(consumer.requests).toHaveLength(2);
  });

  test("holds back its own order only", async () => {
    const { consumer } = await withSubscriber();
    consumer.answer = ({ body }) => status(body.includes('"id":"stuck"') ? 500 : 200)();
    await consumer.deliver({ ...shipped, id: "stuck" });
    await consumer.send();
    await consumer.deliver(shipped);
    await consumer.send();
    expect(sent(consumer)).toEqual(["stuck order.created", "501 order.created", "501 fulfillment.shipped"]);
  });

  test.each([
    [
      "a redirect",
      status(307, { location: "https://elsewhere.example" }),
      { status: 307, response: expect.stringContaining("not followed") },
    ],
    [
      "a network error",
      () => Promise.reject(new Error("refused by https://hooks.example/a?token=t")),
      { status: null, response: "Error: refused by <url>" },
    ],
    [
      "an endless answer",
      () =>
        new Response(new ReadableStream({ pull: (out) => out.enqueue(new Uint8Array(99).fill(120)) }), { status: 500 }),
      { response: `${"x".repeat(499)}…` },
    ],
  ])("by %s is recorded", async (_name, answer, attempt) => {
    const { consumer } = await withSubscriber();
    consumer.answer = answer;
    await consumer.deliver(order());
    await consumer.send();
    expect(consumer.requests).toMatchObject([{ redirect: "manual" }]);
    expect(await attempts()).toMatchObject([{ ok: false, ...attempt }]);
  });

  test("can be retried by hand, ahead of what follows it", async () => {
    const { consumer, id, sendAfter } = await withSubscriber({ WAYBILL_RETRY_SCHEDULE: "60" });
    consumer.answer = status(500);
    await consumer.deliver(shipped);
    for (const minutes of [0, 2]) await sendAfter(minutes * MINUTE);
    expect(await states()).toEqual(["failed", "pending"]);
    consumer.answer = status(200);
    const [{ position }] = await select("SELECT position FROM changes WHERE sequence = 1");
    await consumer.run("retryNotification", notificationIdOf(id, position));
    await consumer.send();
    expect(sent(consumer).slice(3)).toEqual(["501 order.created", "501 fulfillment.shipped"]);
    await expect(consumer.run("retryNotification", notificationIdOf(id, 1))).rejects.toThrow(/not_found/);
  });
});

describe("a subscription", () => {
  test("is served from the slow queue while it fails or dawdles, and returns once it has recovered", async () => {
    const { consumer, id } = await withSubscriber();
    consumer.answer = () => {
      consumer.skip(2500);
      return new Response();
    };
    await consumer.deliver(shipped);
    await consumer.receive("notifications", []);
    expect([sent(consumer), (await subscription(id)).slow, consumer.queues.SLOW_NOTIFICATIONS.length]).toEqual([
      ["501 order.created"],
      1,
      1,
    ]);
    consumer.answer = status(200);
    await consumer.receive("notifications-slow", []);
    expect([await states(), (await subscription(id)).slow]).toEqual([["delivered", "delivered"], 0]);
  });

  test("is disabled after five days of failure, with one alert for those who want it", async () => {
    const { consumer, id, sendAfter } = await withSubscriber({ WAYBILL_RETRY_SCHEDULE: Array(9).fill(60).join() });
    await consumer.subscribe({ url: "https://hooks.example/alerts", types: ["alert.*"] });
    consumer.answer = ({ url }) => status(url.endsWith("alerts") ? 200 : 503)();
    await consumer.deliver(order());
    await consumer.deliver(order({ id: "502" }));
    for (const days of [0, 4.9]) await sendAfter(days * DAY);
    expect((await subscription(id)).state).toBe("active");
    for (const days of [0.2, 1]) await sendAfter(days * DAY);
    expect(await subscription(id)).toMatchObject({
      state: "disabled",
      disabled_reason: expect.stringContaining("five days"),
    });
    expect(sent(consumer, "https://hooks.example/alerts")).toEqual(["undefined alert.subscription_disabled"]);
  });

  test("collects while it is paused, and catches up in sequence", async () => {
    const { consumer, id } = await withSubscriber();
    await consumer.run("updateSubscription", id, { state: "paused" });
    await consumer.deliver(shipped);
    await consumer.send();
    expect([consumer.requests, consumer.queues.NOTIFICATIONS]).toEqual([[], []]);
    await consumer.run("updateSubscription", id, { state: "active" });
    expect(consumer.queues.NOTIFICATIONS).toHaveLength(1);
    await consumer.send();
    expect(sent(consumer)).toEqual(["501 order.created", "501 fulfillment.shipped"]);
  });

  test("with a rate limit gets no more in any second, however many senders there are", async () => {
    const { consumer } = await withSubscriber({}, { rate_limit: 4 });
    for (const id of ["1", "2", "3", "4", "5"]) await consumer.deliver({ ...shipped, id });
    const windows = [];
    consumer.around = async (call, proceed) => {
      const result = await proceed();
      if (call.statements?.[0].sql.includes("SET reserved_until") && result[0].results.length > 0)
        windows.push({ at: call.statements[0].parameters[1], sent: consumer.requests.length });
      return result;
    };
    while (consumer.requests.length < 10) await Promise.all([consumer.send(), consumer.send(), consumer.send()]);
    expect(windows.length).toBeGreaterThanOrEqual(3);
    for (const [index, window] of windows.slice(1).entries())
      expect(window.at - windows[index].at).toBeGreaterThanOrEqual(1000);
    expect(consumer.requests[9].at - windows[0].at).toBeGreaterThanOrEqual(2000);
    expect(new Set(sent(consumer)).size).toBe(10);
  });

  test("that is new can be backfilled since a time, once", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order({ id: "old" }));
    consumer.skip(MINUTE);
    const since = consumer.now();
    const events = Array.from({ length: 2100 }, (_, n) => event(n, n % 700 === 0 ? "shipped" : "in_transit"));
    await consumer.deliver(order({ events }));
    const { id } = await consumer.subscribe({ types: ["order.*", "fulfillment.shipped"] });
    expect(await consumer.run("replaySubscription", id, since)).toEqual({ queued: 4, resume_from: null });
    await consumer.send();
    expect(await consumer.run("replaySubscription", id, since)).toEqual({ queued: 0, resume_from: null });
    expect(consumer.requests.map(({ body }) => JSON.parse(body).data.sequence)).toEqual([1, 2, 702, 1402]);
  });

  test("signs with the old secret too for a day after a rotation", async () => {
    const { consumer, id } = await withSubscriber();
    await consumer.run("rotateSecret", id);
    await consumer.run("testSubscription", id);
    consumer.skip(DAY + MINUTE);
    expect(await consumer.run("testSubscription", id)).toMatchObject({ ok: true, status: 200 });
    expect(consumer.requests.map(({ headers }) => headers["webhook-signature"].split(" ").length)).toEqual([2, 1]);
  });

  test("keeps working when a new encryption key is put first, and says so when the old one is gone", async () => {
    const { consumer, id } = await withSubscriber();
    const [oldKey, newKey] = [consumer.env.WAYBILL_ENCRYPTION_KEY, "n".repeat(32)];
    consumer.env = { ...consumer.env, WAYBILL_ENCRYPTION_KEY: `${newKey},${oldKey}` };
    expect((await consumer.run("testSubscription", id)).ok).toBe(true);
    consumer.env = { ...consumer.env, WAYBILL_ENCRYPTION_KEY: newKey };
    expect((await consumer.run("testSubscription", id)).response).toContain("WAYBILL_ENCRYPTION_KEY");
    await consumer.run("rotateSecret", id);
    expect((await consumer.run("testSubscription", id)).ok).toBe(true);
  });

  test("that is deleted leaves nothing behind", async () => {
    const { consumer, id } = await withSubscriber();
    await consumer.deliver(shipped);
    await consumer.run("deleteSubscription", id);
    const rest =
      "SELECT 1 FROM notifications UNION SELECT 1 FROM lanes UNION SELECT 1 FROM secrets UNION SELECT 1 FROM subscriptions";
    expect(await select(rest)).toEqual([]);
  });

  test.each([
    [{ url: "http://hooks.example" }, /https/],
    [{ url: "https://user:password@hooks.example" }, /password/],
    [{ url: "http://127.0.0.1:1" }, /https/],
    [{ url: undefined }, /needs a url/],
    [{ channel: "queue", url: undefined, queue: "NOTIFICATIONS" }, /SUBSCRIBER_/],
    [{ channel: "email" }, /takes to, not url/],
    [{ merchant: `${MERCHANT}?x` }, /invalid_profile_url/],
  ])("of %j is refused with its cause", async (input, cause) => {
    await expect((await startConsumer()).subscribe(input)).rejects.toThrow(cause);
  });
});

describe("a sender", () => {
  test("serves others, and new orders of the same subscription, while a subscriber hangs", async () => {
    const { consumer } = await withSubscriber();
    await consumer.subscribe({ url: "https://hooks.example/b" });
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    consumer.answer = async ({ url, body }) => {
      if (url.endsWith("/a") && body.includes('"id":"hangs"')) {
        asked.resolve();
        await released.promise;
      }
      if (consumer.requests.length === 6) released.resolve();
      return new Response();
    };
    await consumer.deliver(order({ id: "hangs" }));
    const sending = consumer.send();
    await asked.promise;
    await consumer.deliver(shipped);
    await sending;
    expect((await attempts())[0].ok).toBe(true);
    expect(await states()).toEqual(Array(6).fill("delivered"));
  });

  test("leaves a leased lane alone, and takes it over once the lease has run out", async () => {
    const { consumer, sendAfter } = await withSubscriber();
    await consumer.deliver(order());
    const isSettling = (call) => call.statements?.[0].sql.includes("UPDATE notifications");
    consumer.around = (call, proceed) => (isSettling(call) ? Promise.reject(new Error("died")) : proceed());
    await expect(consumer.send()).rejects.toThrow("died");
    consumer.around = (_call, proceed) => proceed();
    await sendAfter(20_000);
    expect(consumer.requests).toHaveLength(1);
    consumer.queues.NOTIFICATIONS.length = 0;
    consumer.skip(11_000);
    await consumer.sweep();
    expect(consumer.queues.NOTIFICATIONS).toHaveLength(1);
    await consumer.send();
    expect(new Set(consumer.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
    expect([consumer.requests.length, await states()]).toEqual([2, ["delivered"]]);
  });

  test("picks up a change that is recorded while it is sending that order", async () => {
    const { consumer } = await withSubscriber();
    consumer.answer = async () => {
      if (consumer.requests.length === 1) await consumer.deliver(shipped);
      return new Response();
    };
    await consumer.deliver(order());
    await consumer.receive("notifications", []);
    expect(sent(consumer)).toEqual(["501 order.created", "501 fulfillment.shipped"]);
  });
});
