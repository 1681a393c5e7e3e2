import { env } from "cloudflare:workers";
import { notificationIdOf } from "@waybill/contracts";
import { getBacklog, getSubscription, listNotifications } from "@waybill/store";
import { describe, expect, test, vi } from "vitest";
import { adjustment, DAY, event, keyOf, MERCHANT, MINUTE, order, select, startConsumer } from "../consumer.fixture.ts";

const shipped = order({ events: [event(1, "shipped")] });
const sent = ({ requests }, url = "https://hooks.example/a") =>
  requests
    .filter((request) => request.url === url)
    .map(({ body }) => `${JSON.parse(body).data.order?.id} ${JSON.parse(body).type}`);
const status = (code, headers) => () => new Response(code === 204 ? null : `said ${code}`, { status: code, headers });
const states = async () =>
  (await select("SELECT state FROM notifications ORDER BY change_position")).map(({ state }) => state);
const subscription = async (id) => (await select("SELECT * FROM subscriptions WHERE id = ?", id))[0];
const notifications = async () => (await listNotifications(env, { limit: 500 })).data.reverse();
const attempts = async () => (await notifications())[0].attempts;
const deliverMany = async (consumer, count, body = order()) => {
  const messages = [];
  for (let n = 0; n < count; n++) messages.push(await consumer.message({ ...body, id: `o${n}` }));
  await consumer.receive("deliveries", messages);
};
/** Starts one sender, and answers none of the calls that it makes. */
const startSender = (consumer, id) => consumer.receive("notifications", [{ format: 1, subscription: id }]);
const until = (condition) =>
  vi.waitFor(async () => expect(await condition()).toBe(true), { timeout: 20_000, interval: 10 });

/** Keeps every request waiting, until its `answer` is called. */
function holdRequests(consumer) {
  const waiting = [];
  consumer.answer = (request) => new Promise((answer) => waiting.push({ ...request, answer }));
  return waiting;
}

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

test("a subscription to milestones gets only those, live and in a replay, and alerts only by name", async () => {
  const { consumer } = await withSubscriber({}, { milestones: true });
  const subscribe = (name, more) => consumer.subscribe({ url: `https://hooks.example/${name}`, ...more });
  await subscribe("alerts", { milestones: true, types: ["*", "alert.*"] });
  await subscribe("star", { milestones: true, types: ["*"] });
  await subscribe("gone");
  consumer.answer = ({ url }) => status(url.endsWith("gone") ? 410 : 200)();
  const events = ["shipped", "in_transit", "delivered"].map((type, n) => event(n + 1, type));
  for (const count of [0, 1, 2, 3]) await consumer.deliver(order({ events: events.slice(0, count) }));
  await consumer.send();
  await consumer.run("replaySubscription", (await subscribe("late", { milestones: true })).id, 0);
  await consumer.send();

  const milestones = ["501 order.created", "501 fulfillment.shipped", "501 fulfillment.delivered"];
  for (const name of ["a", "star", "late"]) expect(sent(consumer, `https://hooks.example/${name}`)).toEqual(milestones);
  expect(sent(consumer, "https://hooks.example/alerts").sort()).toEqual(
    [...milestones, "undefined alert.subscription_disabled"].sort(),
  );
});

test("a sample has the type that was asked for, says that it is a test, and is not stored", async () => {
  const { consumer, id } = await withSubscriber({}, { types: ["order.deleted"] });
  const types = [undefined, "adjustment.refund.completed", "alert.deliveries_failed"];
  for (const type of types) await consumer.run("testSubscription", id, type);
  expect(consumer.requests.map(({ body }) => JSON.parse(body))).toMatchObject([
    { type: "test", data: { test: true } },
    { type: types[1], data: { test: true, milestone: "refunded", items: [{ title: expect.any(String) }] } },
    { type: types[2], data: { test: true, content: expect.stringContaining("only a test") } },
  ]);
  await expect(consumer.run("testSubscription", id, "order.craeted")).rejects.toThrow('nearest is "order.created"');

  const slack = await consumer.subscribe({ channel: "slack" });
  await consumer.run("testSubscription", slack.id, "fulfillment.shipped");
  expect(JSON.parse(consumer.requests.at(-1).body).text).toMatch(/#TEST.*boots/s);
  expect(await select("SELECT 1 FROM changes UNION SELECT 1 FROM notifications")).toEqual([]);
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
        at: expect.any(String),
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
    consumer.answer = status(503, { "retry-after": "3600" });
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
    await startSender(consumer, id);
    expect([sent(consumer), (await subscription(id)).slow, consumer.queues.SLOW_NOTIFICATIONS.length]).toEqual([
      ["501 order.created"],
      1,
      1,
    ]);
    consumer.answer = status(200);
    await consumer.answerCalls();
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

  test("with a rate limit gets one request a turn, however many senders there are", async () => {
    const { consumer } = await withSubscriber({}, { rate_limit: 40 });
    await deliverMany(consumer, 20, shipped);
    const start = consumer.now();
    await Promise.all([consumer.send(), consumer.send(), consumer.send()]);
    expect(new Set(sent(consumer)).size).toBe(40);
    for (const [turn, { at }] of consumer.requests.entries()) expect(at - start).toBeGreaterThanOrEqual(turn * 25 - 2);
  });

  test("that answers 429 is sent nothing of any order until its Retry-After has passed", async () => {
    const { consumer, id, sendAfter } = await withSubscriber({}, { max_concurrency: 1 });
    await consumer.subscribe({ url: "https://hooks.example/b" });
    consumer.answer = ({ url }) => (url.endsWith("/a") ? status(429, { "retry-after": "120" }) : status(200))();
    await deliverMany(consumer, 3);
    await consumer.send();
    expect(consumer.queues.SLOW_NOTIFICATIONS).toMatchObject([{ delaySeconds: expect.closeTo(115, -1.1) }]);
    const { held_until } = await getSubscription(env.DB, id);
    const waiting = (await notifications()).filter(({ state }) => state === "pending");
    expect(waiting.map(({ next_attempt_at }) => Date.parse(next_attempt_at) >= Date.parse(held_until))).toEqual([
      true,
      true,
      true,
    ]);

    consumer.answer = status(200);
    await consumer.deliver(order({ id: "later" }));
    await sendAfter(100_000);
    expect([sent(consumer).length, sent(consumer, "https://hooks.example/b").length]).toEqual([1, 4]);
    await sendAfter(21_000);
    expect(await states()).toEqual(Array(8).fill("delivered"));
  });

  test("that is replayed is also sent what was waiting for a retry, even under a hold", async () => {
    const { consumer, id } = await withSubscriber();
    consumer.answer = status(429, { "retry-after": "3000" });
    await consumer.deliver(shipped);
    await consumer.send();
    consumer.answer = status(200);
    expect(await consumer.run("replaySubscription", id, consumer.now() + DAY)).toEqual({
      queued: 1,
      resume_from: null,
    });
    await consumer.answerCalls();
    expect(sent(consumer)).toEqual(["501 order.created", "501 order.created", "501 fulfillment.shipped"]);
  });

  test("has its own headers sent, but neither stored in the clear nor quoted from an answer", async () => {
    const headers = { Authorization: `Bearer gateway-${"k".repeat(2000)}`, "X-Api-Key": "gateway-key" };
    const { consumer, id } = await withSubscriber({}, { headers });
    consumer.answer = ({ headers }) =>
      new Response(`Got ${headers["x-api-key"]} and ${headers.authorization?.slice(7)}`);
    await consumer.deliver(order());
    await consumer.send();
    expect(consumer.requests[0].headers).toMatchObject({
      authorization: headers.Authorization,
      "x-api-key": "gateway-key",
    });
    expect((await attempts())[0].response).toBe("Got [hidden] and [hidden]");
    expect(JSON.stringify(await select("SELECT * FROM subscriptions, secrets"))).not.toContain("gateway");

    const namesAfter = async (patch) => {
      await consumer.run("updateSubscription", id, patch);
      await consumer.run("testSubscription", id);
      const own = Object.keys(consumer.requests.at(-1).headers).filter((name) => /^(x-|auth)/.test(name));
      expect((await getSubscription(env.DB, id)).headers).toEqual(own);
      return own;
    };
    expect(await namesAfter({ description: "Kept" })).toEqual(["authorization", "x-api-key"]);
    expect(await namesAfter({ headers: { "x-other": "1" } })).toEqual(["x-other"]);
    expect(await namesAfter({ headers: null })).toEqual([]);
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
    const { consumer, id } = await withSubscriber({}, { headers: { "x-api-key": "gateway-key" } });
    consumer.answer = status(500);
    await consumer.deliver(shipped);
    await consumer.send();
    await consumer.run("deleteSubscription", id);
    const rest =
      "SELECT 1 FROM notifications UNION SELECT 1 FROM lanes UNION SELECT 1 FROM senders UNION SELECT 1 FROM secrets UNION SELECT 1 FROM subscriptions";
    expect(await select(rest)).toEqual([]);
  });

  test.each([
    [{ url: "http://hooks.example" }, /https/],
    [{ url: "https://user:password@hooks.example" }, /password/],
    [{ url: "http://127.0.0.1:1" }, /https/],
    [{ url: undefined }, /needs a url/],
    [{ channel: "queue", url: undefined, queue: "NOTIFICATIONS" }, /SUBSCRIBER_/],
    [{ channel: "email" }, /takes to, not url/],
    [{ channel: "slack", headers: { "x-api-key": "k" } }, /Only the webhook channel sends headers/],
    [{ merchant: `${MERCHANT}?x` }, /invalid_profile_url/],
  ])("of %j is refused with its cause", async (input, cause) => {
    await expect((await startConsumer()).subscribe(input)).rejects.toThrow(cause);
  });
});

describe("senders", () => {
  test.each([
    { orders: 20, max_concurrency: null, requests: 5 },
    { orders: 100, max_concurrency: null, requests: 20 },
    { orders: 100, max_concurrency: 12, requests: 12 },
    { orders: 30, max_concurrency: 1, requests: 1 },
  ])("for $orders orders and max_concurrency $max_concurrency have $requests requests out", async (each) => {
    const { consumer, id } = await withSubscriber({}, { max_concurrency: each.max_concurrency });
    const waiting = holdRequests(consumer);
    await deliverMany(consumer, each.orders, { ...order(), line_items: [] });
    const senders = [];
    consumer.world.detach = async (work) => void senders.push(work);
    // No tick comes, so that a slow machine is not taken for a subscriber that hangs.
    consumer.world.sleep = () => new Promise(() => {});
    await consumer.send();
    // A call too many finds no seat, or no lane.
    await startSender(consumer, id);
    await until(() => waiting.length >= each.requests);
    expect([senders.length, waiting.length]).toEqual([Math.ceil(each.requests / 5), each.requests]);

    consumer.answer = status(200);
    for (const { answer } of waiting) answer(new Response());
    await Promise.all(senders);
    consumer.world.detach = (work) => work;
    await consumer.answerCalls();
    expect([consumer.requests.length, new Set(sent(consumer)).size]).toEqual([each.orders, each.orders]);
  });

  test("keep each order in sequence while changes, failures and replays cross", async () => {
    const { consumer, id } = await withSubscriber({ WAYBILL_RETRY_SCHEDULE: Array(20).fill(60).join() });
    const accepted = [];
    const out = new Set();
    const overlaps = [];
    consumer.answer = async ({ body }) => {
      const { order, sequence } = JSON.parse(body).data;
      const turn = consumer.requests.length;
      if (out.has(order.id)) overlaps.push(order.id);
      out.add(order.id);
      await scheduler.wait(turn % 9);
      out.delete(order.id);
      if (turn % 7 === 0) return status(500)();
      accepted.push({ id: order.id, sequence });
      return new Response();
    };
    const senders = [];
    for (let step = 0; step < 4; step++) {
      await deliverMany(
        consumer,
        80,
        order({ events: Array.from({ length: step }, (_, n) => event(n, "in_transit")) }),
      );
      senders.push(consumer.answerCalls());
      await consumer.run("replaySubscription", id, 0);
    }
    await Promise.all(senders);
    while ((await states()).includes("pending")) {
      consumer.skip(2 * MINUTE);
      await consumer.send();
    }
    const sequences = [...Map.groupBy(accepted, ({ id }) => id).values()].map((own) =>
      own.map(({ sequence }) => sequence),
    );
    expect([overlaps, sequences]).toEqual([[], Array(80).fill([1, 2, 3, 4])]);
  });

  test("are woken by a call that is done with before any subscriber has answered", async () => {
    const { consumer } = await withSubscriber();
    for (const name of ["b", "c", "healthy"]) await consumer.subscribe({ url: `https://hooks.example/${name}` });
    const released = Promise.withResolvers();
    consumer.answer = async ({ url }) => new Response(url.endsWith("healthy") ? "" : await released.promise);
    const senders = [];
    consumer.world.detach = async (work) => void senders.push(work);
    await consumer.deliver(shipped);
    for (const { body } of consumer.queues.NOTIFICATIONS.splice(0)) await consumer.receive("notifications", [body]);
    await Promise.any(senders);
    expect([sent(consumer).length, sent(consumer, "https://hooks.example/healthy").length]).toEqual([1, 2]);
    released.resolve("");
    await Promise.all(senders);
    expect(await states()).toEqual(Array(8).fill("delivered"));
  });

  test("take over the lanes that would otherwise wait behind requests that hang", async () => {
    const { consumer, id } = await withSubscriber();
    const hanging = holdRequests(consumer);
    await deliverMany(consumer, 8);
    consumer.queues.NOTIFICATIONS.length = 0;
    const stuck = startSender(consumer, id);
    await until(() => hanging.length === 5);
    consumer.answer = status(200);
    consumer.skip(2500);
    await until(() => consumer.queues.NOTIFICATIONS.length > 0);
    await consumer.answerCalls();
    expect((await states()).filter((state) => state === "delivered")).toHaveLength(3);
    for (const { answer } of hanging) answer(new Response());
    await stuck;
    expect([consumer.requests.length, await states()]).toEqual([8, Array(8).fill("delivered")]);
  });

  test("find a new order behind thousands of notifications that wait for a retry", async () => {
    const { consumer } = await withSubscriber();
    consumer.answer = ({ body }) => status(body.includes('"id":"long"') ? 500 : 200)();
    await consumer.deliver(order({ id: "long" }));
    await consumer.send();
    await consumer.deliver(
      order({ id: "long", events: Array.from({ length: 2100 }, (_, n) => event(n, "in_transit")) }),
    );
    await consumer.deliver(order());
    await consumer.send();
    expect(sent(consumer)).toEqual(["long order.created", "501 order.created"]);
  });

  test("leave a leased lane alone, and take it over once the lease has run out", async () => {
    const { consumer, sendAfter } = await withSubscriber();
    await consumer.deliver(order());
    consumer.around = (_call, proceed) =>
      consumer.requests.length > 0 ? Promise.reject(new Error("died")) : proceed();
    await expect(consumer.send()).rejects.toThrow("died");
    consumer.around = (_call, proceed) => proceed();
    await sendAfter(20_000);
    expect(consumer.requests).toHaveLength(1);
    consumer.skip(11_000);
    await consumer.sweep();
    await consumer.answerCalls();
    expect(new Set(consumer.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
    expect([consumer.requests.length, await states()]).toEqual([2, ["delivered"]]);
  });

  test("that report after their lease has run out neither free nor delay a lane that another now holds", async () => {
    const { consumer, id } = await withSubscriber();
    const waiting = holdRequests(consumer);
    consumer.world.sleep = () => new Promise(() => {});
    await consumer.deliver(shipped);
    const late = startSender(consumer, id);
    await until(() => waiting.length === 1);
    consumer.skip(31_000);
    const holder = startSender(consumer, id);
    await until(() => waiting.length === 2);
    const held = () => select("SELECT * FROM senders, lanes");
    const before = await held();

    waiting[0].answer(status(500)());
    await late;
    expect(before).toHaveLength(1);
    expect(await held()).toEqual(before);
    consumer.answer = status(200);
    waiting[1].answer(new Response());
    await holder;
    await consumer.send();
    expect(sent(consumer)).toEqual(["501 order.created", "501 order.created", "501 fulfillment.shipped"]);
  });

  test("pick up a change that is recorded while they are sending that order", async () => {
    const { consumer, id } = await withSubscriber();
    consumer.answer = async () => {
      if (consumer.requests.length > 1) return new Response();
      await consumer.deliver(shipped);
      // This one reads past the change, and leaves it to the holder of the lane.
      await startSender(consumer, id);
      return new Response();
    };
    await consumer.deliver(order());
    await startSender(consumer, id);
    expect(sent(consumer)).toEqual(["501 order.created", "501 fulfillment.shipped"]);
  });

  test("send what the first release left in its lanes, each when it is due", async () => {
    const { consumer, id, sendAfter } = await withSubscriber();
    await deliverMany(consumer, 2);
    await select(
      `INSERT INTO lanes SELECT ?1, order_key, 1, ?2 + 60000 * (order_key = ?3), NULL, 0 FROM changes`,
      id,
      consumer.now(),
      keyOf("o0"),
    );
    await consumer.send();
    expect(sent(consumer)).toEqual(["o1 order.created"]);
    await sendAfter(MINUTE);
    expect([sent(consumer).length, await select("SELECT * FROM lanes")]).toEqual([2, []]);
  });
});

test("a success at the first try writes no lane and no JSON, and reads like any other attempt", async () => {
  const { consumer, id } = await withSubscriber();
  await consumer.deliver(order());
  const [{ recorded_at }] = await select("SELECT recorded_at FROM changes");
  expect(await getBacklog(env, consumer.now(), 10)).toMatchObject({ oldest_due_at: recorded_at });
  let written = 0;
  consumer.around = async (_call, proceed) => {
    const results = await proceed();
    for (const result of [results].flat()) written += result?.meta?.rows_written ?? 0;
    return results;
  };
  await consumer.send();
  // The seat taken and given back, the notification, and the hour's rollup.
  expect([written, await select("SELECT attempts FROM notifications")]).toEqual([4, [{ attempts: "[]" }]]);
  expect(await select("SELECT attempts, last_status FROM notification_log")).toEqual([
    { attempts: 1, last_status: 200 },
  ]);

  consumer.answer = status(500);
  await consumer.run("retryNotification", (await notifications())[0].id);
  await startSender(consumer, id);
  expect(await attempts()).toMatchObject([
    { ok: true, status: 200, response: "ok", at: expect.any(String), duration_ms: expect.any(Number) },
    { ok: false, status: 500, response: "said 500" },
  ]);
  expect(await select("SELECT attempts, last_status FROM notification_log")).toEqual([
    { attempts: 2, last_status: 500 },
  ]);
});
