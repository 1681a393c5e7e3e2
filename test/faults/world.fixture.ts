// Merchants, the edge, a queue that misbehaves as Cloudflare's may, the consumer and a subscriber, in one isolate.
// D1 and R2 are real. The queue is played here, because the local one never loses an acknowledgement or shuffles messages.

import { signShopifyHmac } from "@waybill/signatures";
import { ChangeQuery, listChanges } from "@waybill/store";
import { expect } from "vitest";
import {
  adjustment,
  bytesOf,
  changesWhere,
  event,
  keyOf,
  MINUTE,
  objectKeys,
  order,
  select,
  sql,
  startConsumer,
} from "../../workers/consumer/src/consumer.fixture.ts";
import { createEdge } from "../../workers/edge/src/app.ts";

const SECRET = "the-shop-secret";
const merchantOf = (shop) => `https://${shop}.myshopify.com/.well-known/ucp`;

/** Mulberry32. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** An order's snapshots as webhooks, and the changes that must come of them whatever happens on the way. */
export function lifecycle({ shop, id, steps, large = false }) {
  const ledgers = [
    {},
    { events: [event(1, "shipped")] },
    { events: [event(1, "shipped"), event(2, "delivered")] },
    { events: [event(1, "shipped"), event(2, "delivered")], adjustments: [adjustment(3)] },
  ];
  const facts = ["order.created", "fulfillment.shipped", "fulfillment.delivered", "adjustment.refund.completed"];
  const note = large ? "n".repeat(110_000) : undefined;
  return {
    merchant: merchantOf(shop),
    id,
    key: keyOf(id, merchantOf(shop)),
    facts: facts.slice(0, steps),
    status: ["processing", "shipped", "delivered", "delivered"][steps - 1],
    webhooks: ledgers
      .slice(0, steps)
      .map((ledger, step) => ({ shop, id: `${id}-${step}`, step, order: order({ id, note, ...ledger }) })),
  };
}

export async function startWorld({ maxAttempts }) {
  const consumer = await startConsumer({
    SHOPIFY_CLIENT_SECRET: SECRET,
    WAYBILL_RETRY_SCHEDULE: Array(30).fill(30).join(),
  });
  const edge = createEdge({ now: consumer.now });
  const background = [];
  const deadLetters = [];
  const deliveries = consumer.queues.DELIVERIES;
  const acknowledged = [];
  const accepted = [];
  const feed = { changes: [], after: undefined };
  consumer.answer = ({ body }) => world.accept(body);

  /** Takes a batch off a queue. What is not acknowledged goes back, or on to the dead-letter queue. */
  async function consume(name, queue, size, { loseAcks = false } = {}) {
    const batch = queue.splice(0, size);
    if (batch.length === 0) return;
    const verdicts = await consumer.receive(
      name,
      batch.map(({ body }) => structuredClone(body)),
    );
    for (const [index, message] of batch.entries()) {
      if (verdicts[index] === "ack" && !loseAcks) continue;
      if (verdicts[index] !== "ack") world.onRetry?.();
      const attempts = (message.attempts ?? 0) + 1;
      (attempts >= maxAttempts ? deadLetters : queue).push({ ...message, attempts });
    }
  }

  const world = {
    consumer,
    deliveries,
    deadLetters,
    acknowledged,
    accept(body) {
      accepted.push(JSON.parse(body));
      return new Response();
    },

    /** Posts a webhook to the edge as a merchant does: again and again, until it is acknowledged. */
    async post({ shop, id, step, order: snapshot }) {
      const body = bytesOf(snapshot);
      const headers = {
        "x-shopify-hmac-sha256": await signShopifyHmac({ body, secret: SECRET }),
        "x-shopify-shop-domain": `${shop}.myshopify.com`,
        "x-shopify-topic": "orders/updated",
        "x-shopify-webhook-id": id,
        "x-shopify-triggered-at": new Date(Date.UTC(2026, 8, 2, step)).toISOString(),
      };
      for (;;) {
        const request = new Request("https://edge.example/webhooks/ucp/orders", { method: "POST", headers, body });
        const response = await edge.fetch(request, consumer.env, { waitUntil: (work) => background.push(work) });
        if (response.status === 200) return acknowledged.push(response.headers.get("waybill-delivery"));
        expect(response.status).toBe(503);
        consumer.skip(6000);
      }
    },

    /** Calls the API as a client does: again, while it is unavailable. */
    async command(name, ...input) {
      for (;;) {
        try {
          return await consumer.run(name, ...input);
        } catch (error) {
          expect(error.message).toMatch(/^unavailable/);
        }
      }
    },

    consume: (size = 100, options = {}) => consume("deliveries", deliveries, size, options),
    keepDeadLetters: () => consume("dead-letters", deadLetters, 20),

    /** Runs a sender for each wake-up call, and no other. A sender may die. */
    send: () => consumer.answerCalls().catch(() => {}),

    /** Reads on in the feed as a client does. A request that fails is simply made again later. */
    async readFeed() {
      const page = await listChanges(consumer.env, ChangeQuery.parse({ after: feed.after, limit: 200 })).catch(
        () => undefined,
      );
      feed.changes.push(...(page?.data ?? []));
      feed.after = page?.next ?? feed.after;
      return page?.data.length;
    },

    /** Lets time pass, with only the queues and the cron at work, until nothing is left to do. */
    async recover() {
      const waiting = `SELECT 1 FROM notifications WHERE state = 'pending' UNION SELECT 1 FROM lanes
        UNION SELECT 1 FROM deliveries WHERE replay_at IS NOT NULL
        UNION SELECT 1 FROM shared_checkouts WHERE checkout_id IS NOT NULL`;
      const isBusy = async () =>
        deliveries.length +
          deadLetters.length +
          (await select(waiting)).length +
          (await objectKeys("dead-letters/")).length >
        0;
      for (let round = 0; await isBusy(); round++) {
        expect(round, "rounds of recovery").toBeLessThan(100);
        while (deliveries.length > 0) await world.consume();
        while (deadLetters.length > 0) await world.keepDeadLetters();
        consumer.skip(6 * MINUTE);
        await consumer.sweep();
        await world.send();
      }
    },

    /**
     * The promise: every acknowledged delivery accounted for, every change once, every notification and the feed in
     * sequence, and nothing in two databases.
     */
    async expectThePromiseKept(lifecycles) {
      const rows = await select("SELECT id, outcome FROM deliveries");
      const outcomes = new Map(rows.map(({ id, outcome }) => [id, outcome]));
      expect(outcomes.size, "deliveries, each in one database").toBe(rows.length);
      const unaccounted = acknowledged.filter(
        (id) => !["applied", "unchanged", "stale", "duplicate"].includes(outcomes.get(id)),
      );
      expect(unaccounted.map((id) => `${id} ${outcomes.get(id)}`)).toEqual([]);
      const counted = await select("SELECT count FROM activity WHERE kind = 'delivery'");
      expect(counted.reduce((sum, { count }) => sum + count, 0)).toBe(outcomes.size);
      while (await world.readFeed());

      const byOrder = (changes) => Map.groupBy(changes, ({ data }) => data.order.key);
      const recorded = byOrder(await changesWhere(sql`order_key <> 'alerts'`));
      const arrived = byOrder(
        new Map(accepted.filter(({ data }) => data.order).map((change) => [change.id, change])).values(),
      );
      const read = byOrder(feed.changes);
      const orders = await select("SELECT key, status FROM orders");
      const statuses = new Map(orders.map(({ key, status }) => [key, status]));
      expect(statuses.size, "orders, each in one database").toBe(orders.length);
      expect(recorded.size).toBe(lifecycles.length);
      for (const { key, facts, status } of lifecycles) {
        expect(recorded.get(key).map(({ type, data }) => [data.sequence, type])).toEqual(
          facts.map((type, index) => [index + 1, type]),
        );
        expect(arrived.get(key)).toEqual(recorded.get(key));
        expect(read.get(key)).toEqual(recorded.get(key));
        expect(statuses.get(key)).toBe(status);
      }
      const states = await select("SELECT DISTINCT state FROM notifications");
      expect(new Set(states.map(({ state }) => state))).toEqual(new Set(["delivered"]));
    },
  };
  await consumer.subscribe();
  return world;
}

/** Fails a call before it takes effect, or lets it take effect and loses the answer. */
export async function fail(when, proceed) {
  if (when === "after") await proceed();
  throw new Error(`A fault, ${when} the call took effect`);
}
