import { newOrder, withEvent } from "@waybill/cli";
import { beforeEach, describe, expect, test } from "vitest";
import { callsTo, startScene } from "./scene.fixture.ts";

const { pipeline, shop, hostsCalled, addMerchant, deliver, changeTypes } = await startScene();
const { db } = pipeline;

const placed = newOrder({ id: "1042" });
const shipped = withEvent(placed, { type: "shipped", tracking_number: "T-1" });
const delivered = withEvent(shipped, { type: "delivered", tracking_number: "T-1" });

const register = ({ profile }, order_id = placed.id) =>
  pipeline.api("POST", "/registrations", { merchant: profile, order_id, reference: "buyer-7" });
const ordersOf = async ({ profile }) =>
  (await pipeline.api("GET", `/orders?merchant=${encodeURIComponent(profile)}`)).data;
const lookups = async () => (await db.prepare("SELECT * FROM lookups").all()).results;

/** Fires the cron as if every lookup's time had come. */
async function sweepLater() {
  await db.batch([
    db.prepare("UPDATE lookups SET due_at = 0"),
    db.prepare("UPDATE registrations SET updated_at = min(updated_at, ?)").bind(Date.now() - 10_000),
  ]);
  await pipeline.tick();
}

beforeEach(async () => {
  await db.batch([db.prepare("DELETE FROM lookups"), db.prepare("DELETE FROM registrations")]);
});

describe("a registered order that never arrived", () => {
  test("is not due at once, and is then fetched once", async () => {
    const merchant = await addMerchant({}, () => ({ orders: "registered" }));
    merchant.putOrder(shipped);
    await register(merchant);
    await pipeline.tick();
    expect(callsTo(merchant)).toEqual([]);

    await sweepLater();
    await sweepLater();
    expect(await ordersOf(merchant)).toMatchObject([{ status: "shipped", reference: "buyer-7" }]);
    expect([callsTo(merchant).length, await lookups()]).toEqual([1, []]);
  });

  test("is not asked for once its webhook has come", async () => {
    const merchant = await addMerchant();
    await register(merchant);
    await deliver(merchant, placed);
    await sweepLater();
    expect([callsTo(merchant), await lookups()]).toEqual([[], []]);
  });

  test("is asked for at growing intervals while the merchant does not find it", async () => {
    const merchant = await addMerchant({ transports: ["mcp"] });
    merchant.putOrder(placed, { hiddenFor: 3 });
    await register(merchant);
    for (const seconds of [20, 60, 300]) {
      await sweepLater();
      const [{ due_at, last_error }] = await lookups();
      expect(due_at - callsTo(merchant).at(-1).at).toBeGreaterThan(seconds * 900);
      expect(last_error).toBe("not_found");
    }
    await sweepLater();
    expect([(await ordersOf(merchant)).length, callsTo(merchant).length]).toEqual([1, 4]);
  });

  test("is given up after eight tries", async () => {
    const merchant = await addMerchant();
    await register(merchant);
    for (let sweeps = 0; sweeps < 9; sweeps++) await sweepLater();
    expect([callsTo(merchant).length, await lookups()]).toEqual([8, []]);
  });
});

describe("one sweep", () => {
  const registerMany = async (merchant, count) => {
    for (let id = 0; id < count; id++) {
      merchant.putOrder(newOrder({ id: `order-${id}` }));
      await register(merchant, `order-${id}`);
    }
  };

  test("asks one merchant about 20 orders at most, and still gets to the next merchant", async () => {
    const [busy, quiet] = [await addMerchant(), await addMerchant()];
    await registerMany(busy, 23);
    await registerMany(quiet, 1);
    await sweepLater();
    expect([callsTo(busy).length, callsTo(quiet).length]).toEqual([20, 1]);
    await sweepLater();
    expect(await ordersOf(busy)).toHaveLength(23);
  });

  test("stops at a merchant's 429, and puts all its orders off until Retry-After", async () => {
    const merchant = await addMerchant();
    await registerMany(merchant, 3);
    merchant.failNext({ status: 429, headers: { "retry-after": "3600" } });
    await sweepLater();
    const [call, ...others] = callsTo(merchant);
    expect(others).toEqual([]);
    expect((await lookups()).map(({ due_at }) => due_at - call.at > 3_500_000)).toEqual([true, true, true]);
  });
});

test("a later snapshot that has lost its history makes Waybill ask what is true", async () => {
  const merchant = await addMerchant();
  const { order_key } = await deliver(merchant, shipped, { time: Date.now() - 60_000 });
  expect(await deliver(merchant, placed)).toMatchObject({ outcome: "stale", warnings: ["history_missing"] });
  merchant.putOrder(delivered);
  await pipeline.tick();
  expect(await changeTypes(order_key)).toEqual(["order.created", "fulfillment.shipped", "fulfillment.delivered"]);
});

test("a stalled order is asked about, which finds the webhook that was missed", async () => {
  const merchant = await addMerchant();
  const { order_key } = await deliver(merchant, shipped);
  merchant.putOrder(delivered);
  await db.prepare("UPDATE orders SET updated_at = updated_at - 8 * 86400000 WHERE key = ?").bind(order_key).run();
  await pipeline.tick();
  await sweepLater();
  expect((await changeTypes(order_key)).slice(2)).toEqual(["order.stalled", "fulfillment.delivered"]);
});

describe("polling", () => {
  const asAgentCart = ({ endpoints }) => ({ endpoint: { transport: "agentcart", url: endpoints.agentcart } });

  test("is off until it is asked for, and can be turned off again", async () => {
    const merchant = await addMerchant();
    merchant.putOrder(placed);
    await deliver(merchant, placed);
    const counts = [];
    for (const poll_minutes of [undefined, 30, null]) {
      await pipeline.api("POST", "/merchants", { profile: merchant.profile, poll_minutes });
      await sweepLater();
      counts.push(callsTo(merchant).length);
    }
    expect(counts).toEqual([0, 1, 1]);
  });

  test("follows an AgentCart order that sends no webhooks, and ends when it is delivered", async () => {
    const merchant = await addMerchant({ transports: [] }, (each) => ({ ...asAgentCart(each), poll_minutes: 30 }));
    await register(merchant);
    for (const snapshot of [placed, placed, shipped]) {
      merchant.putOrder(snapshot);
      await sweepLater();
      const [{ reason, due_at }] = await lookups();
      expect([reason, due_at - callsTo(merchant).at(-1).at > 29 * 60_000]).toEqual(["poll", true]);
    }
    merchant.putOrder(delivered);
    await sweepLater();
    await sweepLater();
    expect([callsTo(merchant).length, await lookups()]).toEqual([4, []]);

    const [{ key }] = await ordersOf(merchant);
    const types = (await changeTypes(key)).filter((type) => type !== "order.updated");
    expect(types).toEqual(["order.created", "fulfillment.shipped", "fulfillment.delivered"]);
  });
});

test("Shopify is never called in the background, under either of its names", async () => {
  const custom = await addMerchant({}, () => ({ aliases: ["custom.myshopify.com"] }));
  await register(custom);
  await register(shop.shopify, "never-sent");
  await deliver(shop, shipped, { time: Date.now() - 60_000 });
  expect((await deliver(shop, placed)).warnings).toContain("history_missing");
  await sweepLater();
  expect([shop.requests, custom.requests, hostsCalled, await lookups()]).toEqual([[], [], [], []]);
});
