import { env } from "cloudflare:workers";
import { readDeliveryBody } from "@waybill/store";
import { describe, expect, test } from "vitest";
import {
  DAY,
  event,
  keyOf,
  MERCHANT,
  MINUTE,
  meterRows,
  objectKeys,
  order,
  select,
  startConsumer,
} from "../consumer.fixture.ts";

const shipped = order({ events: [event(1, "shipped")] });
const delivered = order({ events: [event(1, "shipped"), event(2, "delivered")] });
const large = { note: "n".repeat(150_000) };
const count = async (table) => (await select(`SELECT count(*) AS count FROM ${table}`))[0].count;

async function sweepAfter(consumer, ms) {
  consumer.skip(ms);
  await consumer.sweep();
}

describe("order.stalled", () => {
  test("is announced once per silence, and only for open orders", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order());
    await consumer.deliver({ ...delivered, id: "done" });
    await sweepAfter(consumer, 6 * DAY);
    expect(await consumer.changeTypes()).toEqual(["order.created"]);
    await sweepAfter(consumer, 2 * DAY);
    await consumer.deliver(order());
    await sweepAfter(consumer, 8 * DAY);
    await consumer.deliver(shipped);
    await sweepAfter(consumer, 8 * DAY);
    expect(await consumer.changeTypes()).toEqual([
      "order.created",
      "order.stalled",
      "fulfillment.shipped",
      "order.stalled",
    ]);
    expect(await consumer.changeTypes(keyOf("done"))).not.toContain("order.stalled");
  });

  test("is not announced for an order whose news comes in meanwhile", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order());
    consumer.around = async (call, proceed) => {
      if (call.statements?.some(({ sql }) => sql.includes("phase = 'stalled'"))) await consumer.deliver(shipped);
      return proceed();
    };
    await sweepAfter(consumer, 8 * DAY);
    expect(await consumer.changeTypes()).toEqual(["order.created", "fulfillment.shipped"]);
  });
});

describe("retention", () => {
  test("drops old bodies from D1 and R2, and keeps young ones and the current snapshot", async () => {
    const consumer = await startConsumer();
    const old = [await consumer.deliver(order()), await consumer.deliver({ ...delivered, ...large })];
    consumer.skip(20 * DAY);
    const young = await consumer.deliver(order({ id: "young" }));
    await sweepAfter(consumer, 11 * DAY);
    const kept = await Promise.all(
      [...old, young].map(async ({ id }) => (await readDeliveryBody(env, id)) !== undefined),
    );
    expect(kept).toEqual([false, false, true]);
    expect(await objectKeys()).toEqual([(await consumer.order()).snapshot_key]);
    await expect(consumer.run("replayDelivery", old[0].id)).rejects.toThrow(/expired/);
  });

  test("works through a backlog in steps", async () => {
    const consumer = await startConsumer();
    for (let batch = 0; batch < 6; batch++) {
      await consumer.receive(
        "deliveries",
        await Promise.all(
          Array.from({ length: 100 }, (_, n) => consumer.message({ ...delivered, id: `${batch}-${n}` })),
        ),
      );
    }
    await sweepAfter(consumer, 31 * DAY);
    expect(await count("deliveries WHERE body IS NOT NULL")).toBe(0);
    await sweepAfter(consumer, 150 * DAY);
    expect(await count("orders")).toBe(0);
    await consumer.deliver(order());
    await sweepAfter(consumer, 31 * DAY);
    expect(await select("SELECT body FROM deliveries")).toEqual([{ body: null }]);
  });

  test("removes a finished order whole, and a late retry does not announce it again", async () => {
    const consumer = await startConsumer({ WAYBILL_STALL_DAYS: "0" });
    await consumer.subscribe();
    await consumer.run("register", { merchant: MERCHANT, order_id: "501", reference: "buyer-1" });
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "abandoned" });
    await consumer.deliver({ ...delivered, ...large });
    await consumer.deliver(order({ id: "never-registered" }));
    await consumer.send();
    await sweepAfter(consumer, 179 * DAY);
    expect(await count("orders")).toBe(1);
    await sweepAfter(consumer, 2 * DAY);
    const tables = ["orders", "deliveries", "changes", "notifications", "order_terms", "registrations", "lookups"];
    expect(await Promise.all(tables.map(count))).toEqual(tables.map(() => 0));
    expect(await objectKeys()).toEqual([]);
    expect((await consumer.deliver(delivered)).outcome).toBe("erased");
    expect(await count("changes")).toBe(0);
  });

  /** A finished order and an alert that a subscription has not had, and an open order. */
  async function withStragglers(state, settings) {
    const consumer = await startConsumer(settings);
    const { id } = await consumer.subscribe({ types: ["fulfillment.*", "alert.*"] });
    await select("UPDATE subscriptions SET state = ?", state);
    await consumer.receive("dead-letters", [await consumer.message(delivered)]);
    await consumer.sweep();
    await consumer.run("register", { merchant: MERCHANT, order_id: "open" });
    await consumer.deliver(order({ id: "open" }));
    return [consumer, id];
  }

  const whatIsKept = async () =>
    (await select("SELECT order_id FROM orders UNION SELECT order_key FROM changes WHERE order_key = 'alerts'")).map(
      ({ order_id }) => order_id,
    );

  test("keeps what a subscription has not had, and removes it as soon as it has", async () => {
    const [consumer, id] = await withStragglers("paused");
    await sweepAfter(consumer, 200 * DAY);
    expect(await whatIsKept()).toEqual(["501", "alerts", "open"]);
    await consumer.run("updateSubscription", id, { state: "active" });
    await consumer.send();
    await consumer.sweep();
    expect([await whatIsKept(), await count("registrations")]).toEqual([["open"], 1]);
  });

  test.each([
    ["paused", {}, []],
    ["disabled", {}, []],
    ["disabled", { WAYBILL_STALL_DAYS: "0" }, []],
    ["active", {}, ["501", "alerts"]],
    ["disabled", { WAYBILL_UNSENT_RETENTION_DAYS: "0" }, ["501", "alerts"]],
    ["disabled", { WAYBILL_OPEN_ORDER_RETENTION_DAYS: "0" }, ["open"]],
    ["disabled", { WAYBILL_ORDER_RETENTION_DAYS: "0" }, ["501", "alerts", "open"]],
    ["disabled", { WAYBILL_ORDER_RETENTION_DAYS: "400" }, ["501", "alerts", "open"]],
  ])("after a year, with a subscription that is %s and %o, keeps %o", async (state, settings, kept) => {
    const [consumer] = await withStragglers(state, settings);
    await sweepAfter(consumer, 364 * DAY);
    expect(await whatIsKept()).toEqual(["501", "alerts", "open"]);
    await sweepAfter(consumer, 2 * DAY);
    expect(await whatIsKept()).toEqual(kept);
    expect(await count("notifications")).toBe(kept.includes("501") ? 3 : 0);
  });

  test("counts that year from the upgrade, for what was stored before it", async () => {
    const [consumer] = await withStragglers("disabled");
    await select("DELETE FROM marks");
    for (const days of [1000, 364]) {
      await sweepAfter(consumer, days * DAY);
      expect(await whatIsKept()).toEqual(["501", "alerts", "open"]);
    }
    await sweepAfter(consumer, 2 * DAY);
    expect(await whatIsKept()).toEqual([]);
  });

  test("does not read again each minute what it has had to keep, nor stop at it", async () => {
    const consumer = await startConsumer();
    await consumer.subscribe({ merchant: MERCHANT });
    await select("UPDATE subscriptions SET state = 'disabled'");
    for (const batch of [0, 1, 2]) {
      const orders = Array.from({ length: 100 }, (_, n) => ({ ...delivered, id: `${batch}-${n}` }));
      await consumer.receive("deliveries", await Promise.all(orders.map((each) => consumer.message(each))));
    }
    await consumer.deliver(delivered, { signer: "https://other.example/.well-known/ucp" });
    await sweepAfter(consumer, 182 * DAY - (consumer.now() % DAY));
    expect(await count("orders")).toBe(300);
    const rows = meterRows(consumer);
    await sweepAfter(consumer, MINUTE);
    expect(rows.read).toBeLessThan(60);
    expect(rows.written).toBe(0);
  });

  test("spares an order whose news comes in, or that opens again, as it is about to go", async () => {
    const consumer = await startConsumer();
    for (const id of ["news", "reopened", "quiet"]) await consumer.deliver({ ...delivered, id });
    consumer.around = async (call, proceed) => {
      if (call.statements?.some(({ sql }) => sql.includes("'expired'"))) {
        await select("UPDATE orders SET updated_at = ? WHERE order_id = 'news'", consumer.now());
        await select("UPDATE orders SET phase = 'open' WHERE order_id = 'reopened'");
      }
      return proceed();
    };
    await sweepAfter(consumer, 181 * DAY);
    expect(await whatIsKept()).toEqual(["news", "reopened"]);
  });

  test.each([
    ["has failed", "outcome = 'failed'"],
    ["waits for a replay", "replay_at = 9e15"],
  ])("keeps a delivery that %s, with its body, whatever its age", async (_name, state) => {
    const consumer = await startConsumer();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
    const kept = [await consumer.deliver(order()), await consumer.deliver(order(large))];
    await select(`UPDATE deliveries SET ${state}`);
    await consumer.deliver(order(large));
    await sweepAfter(consumer, 400 * DAY);
    expect([await count("deliveries"), (await objectKeys()).length]).toEqual([2, 1]);
    for (const { id, size } of kept) expect(await readDeliveryBody(env, id)).toHaveLength(size);
  });

  test("keeps a finished order while one of its deliveries waits for a replay", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(delivered);
    await select("UPDATE deliveries SET replay_at = 9e15");
    await sweepAfter(consumer, 400 * DAY);
    expect([await count("orders"), await count("deliveries")]).toEqual([1, 1]);
  });

  test("puts nothing in the trash for an order that never used R2", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(delivered);
    consumer.around = (call, proceed) => (call.kind === "r2" ? Promise.reject(new Error("R2 is down")) : proceed());
    await sweepAfter(consumer, 181 * DAY);
    expect([await count("orders"), await count("trash")]).toEqual([0, 0]);
  });

  test("deletes the snapshot of a transaction that never committed, once its order has gone", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(delivered);
    await env.OBJECTS.put(`snapshots/${keyOf()}/2-lost`, "{}");
    await env.OBJECTS.put(`snapshots/${keyOf("about to commit")}/1-new`, "{}");
    await sweepAfter(consumer, 181 * DAY);
    expect(await objectKeys()).toEqual([`snapshots/${keyOf("about to commit")}/1-new`]);
  });

  test("deletes a replaced snapshot, but not one that a consumer is about to commit", async () => {
    const consumer = await startConsumer();
    for (const body of [order(), shipped]) await consumer.deliver({ ...body, ...large });
    consumer.skip(21 * MINUTE);
    consumer.beforeNextCommit(() => consumer.sweep());
    await consumer.deliver({ ...delivered, ...large });
    const snapshots = await objectKeys("snapshots/");
    expect(snapshots.map((key) => key.split("/")[2][0])).toEqual(["2", "3"]);
    expect(snapshots).toContain((await consumer.order()).snapshot_key);
  });

  test("keeps everything when it is set to zero days", async () => {
    const consumer = await startConsumer({ WAYBILL_BODY_RETENTION_DAYS: "0", WAYBILL_ORDER_RETENTION_DAYS: "0" });
    const { id } = await consumer.deliver({ ...delivered, ...large });
    await sweepAfter(consumer, 400 * DAY);
    expect([await count("orders"), (await readDeliveryBody(env, id)).byteLength > 150_000]).toEqual([1, true]);
  });

  test("deletes a body whose queue send failed, once no queue can still hold its message", async () => {
    const consumer = await startConsumer();
    await consumer.message(order(large));
    await sweepAfter(consumer, 13 * DAY);
    expect(await objectKeys()).toHaveLength(1);
    await sweepAfter(consumer, 3 * DAY);
    expect(await objectKeys()).toEqual([]);
  });

  test("deletes old alerts", async () => {
    const consumer = await startConsumer();
    await consumer.receive("dead-letters", [await consumer.message("{")]);
    await consumer.sweep();
    expect(await consumer.changes("alerts")).toHaveLength(1);
    await sweepAfter(consumer, 181 * DAY);
    expect(await consumer.changes("alerts")).toEqual([]);
  });
});

describe("reconciliation", () => {
  async function withEndpoint(more) {
    const consumer = await startConsumer();
    await consumer.run("saveMerchant", {
      profile: MERCHANT,
      endpoint: { transport: "rest", url: "https://api.example/ucp" },
      ...more,
    });
    return consumer;
  }

  test("asks for a registered order after ten seconds, then at growing intervals, then no more", async () => {
    const consumer = await withEndpoint();
    consumer.answer = () => Response.json({ messages: [{ type: "error", code: "not_found" }] }, { status: 404 });
    await consumer.run("register", { merchant: MERCHANT, order_id: "501" });
    await sweepAfter(consumer, 5000);
    expect(consumer.requests).toEqual([]);
    await sweepAfter(consumer, 5000);
    expect(consumer.requests).toHaveLength(1);
    for (
      let [next] = await select("SELECT due_at FROM lookups");
      next;
      [next] = await select("SELECT due_at FROM lookups")
    ) {
      await sweepAfter(consumer, next.due_at - consumer.now());
    }
    const gaps = consumer.requests.slice(1).map(({ at }, index) => at - consumer.requests[index].at);
    expect(gaps).toHaveLength(7);
    expect(gaps).toEqual(gaps.toSorted((a, b) => a - b));
  });

  test("does not put the first question off when the registration is repeated", async () => {
    const consumer = await withEndpoint();
    await consumer.run("register", { merchant: MERCHANT, order_id: "501" });
    consumer.skip(8000);
    await consumer.run("register", { merchant: MERCHANT, order_id: "501" });
    await sweepAfter(consumer, 2000);
    expect(consumer.requests).toHaveLength(1);
  });

  test("asks for an order whose registration is committed after the cron has passed its time", async () => {
    const consumer = await withEndpoint();
    consumer.answer = ({ url }) => Response.json(order({ id: url.split("/").at(-1) }));
    const overtake = async () => {
      await consumer.run("register", { merchant: MERCHANT, order_id: "quick" });
      await sweepAfter(consumer, MINUTE);
    };
    consumer.beforeNextCommit(overtake, "registrations");
    await consumer.run("register", { merchant: MERCHANT, order_id: "slow" });
    await sweepAfter(consumer, MINUTE);
    expect(consumer.requests.map(({ url }) => url.split("/").at(-1))).toEqual(["quick", "slow"]);
  });

  test("does not ask for a registered order that has arrived", async () => {
    const consumer = await withEndpoint();
    await consumer.run("register", { merchant: MERCHANT, order_id: "501" });
    await consumer.deliver(order());
    await sweepAfter(consumer, MINUTE);
    expect([consumer.requests.length, await count("lookups")]).toEqual([0, 0]);
  });

  test("asks one merchant about twenty orders a sweep, and about one if it says 429", async () => {
    const consumer = await withEndpoint();
    for (let n = 0; n < 30; n++) await consumer.run("register", { merchant: MERCHANT, order_id: `o${n}` });
    consumer.answer = ({ url }) => Response.json(order({ id: url.split("/").at(-1) }));
    await sweepAfter(consumer, MINUTE);
    expect([consumer.requests.length, await count("orders")]).toEqual([20, 20]);
    consumer.answer = () => new Response("", { status: 429, headers: { "retry-after": "600" } });
    await sweepAfter(consumer, MINUTE);
    await sweepAfter(consumer, 5 * MINUTE);
    expect([consumer.requests.length, await count("lookups")]).toEqual([21, 10]);
  });

  test("asks about a stalled order, and never asks Shopify or a blocked merchant", async () => {
    const consumer = await withEndpoint();
    consumer.answer = () => Response.json(delivered);
    await consumer.deliver(order());
    await consumer.deliver(order(), { signer: "https://tea.myshopify.com/.well-known/ucp" });
    await consumer.deliver(order(), { signer: "https://blocked.example/.well-known/ucp" });
    await consumer.run("saveMerchant", { profile: "blocked.example", blocked: true });
    await sweepAfter(consumer, 8 * DAY);
    expect(consumer.requests.map(({ url }) => url)).toEqual(["https://api.example/ucp/orders/501"]);
    expect((await consumer.order()).status).toBe("delivered");
  });

  test("polls an open order at the merchant's interval until it is finished", async () => {
    const consumer = await withEndpoint({ poll_minutes: 30 });
    const answers = [shipped, delivered];
    consumer.answer = () => Response.json(answers.shift());
    await consumer.deliver(order());
    const asked = [];
    for (const minutes of [20, 11, 20, 11, 31]) {
      await sweepAfter(consumer, minutes * MINUTE);
      asked.push(consumer.requests.length);
    }
    expect(asked).toEqual([0, 1, 1, 2, 2]);
  });
});
