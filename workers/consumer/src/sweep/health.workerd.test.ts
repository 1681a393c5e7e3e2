import { env } from "cloudflare:workers";
import { readNotificationBody, withHealth } from "@waybill/store";
import { addRefusals } from "@waybill/store/edge";
import { expect, test } from "vitest";
import { DAY, MERCHANT, MINUTE, order, select, startConsumer } from "../consumer.fixture.ts";

const alerts = async () =>
  (await select("SELECT body FROM changes WHERE order_key = 'alerts' ORDER BY sequence")).map(({ body }) =>
    JSON.parse(body),
  );
const healthAt = async (consumer) => (await withHealth(env, [{ profile: MERCHANT }], consumer.now()))[0].health;

/** Webhooks in turn: `a` is accepted, `r` refused and `i` invalid. */
async function send(consumer, fates) {
  for (const fate of fates) {
    consumer.skip(1000);
    const samples = [{ at: consumer.now(), claimed: MERCHANT, status: 401, content: "No." }];
    if (fate === "r") await addRefusals(env.DB, [{ name: MERCHANT, code: "signature_invalid", count: 1, samples }]);
    else await consumer.deliver(fate === "a" ? order({ id: String(consumer.now()) }) : "{not json");
  }
}

async function look(consumer, minutes = 1) {
  consumer.skip(minutes * MINUTE);
  await consumer.sweep();
  return (await alerts()).map(({ type }) => type);
}

test.each([
  ["aaa", { state: "healthy", webhooks: 3, refused: 0, invalid: 0 }],
  ["araa", { state: "degraded", webhooks: 4, refused: 1, invalid: 0 }],
  ["ariririria", { state: "failing", webhooks: 10, refused: 4, invalid: 4 }],
  ["arrrrrrrra", { state: "failing", webhooks: 6, refused: 5, invalid: 0 }],
])("a merchant whose webhooks went %s is %j, and quiet a day later", async (fates, health) => {
  const consumer = await startConsumer();
  await send(consumer, fates);
  expect(await healthAt(consumer)).toEqual(health);
  consumer.skip(DAY);
  expect((await healthAt(consumer)).state).toBe("quiet");
});

test("a merchant whose webhooks start to fail raises one alert, and another only after it has recovered", async () => {
  const consumer = await startConsumer();
  await send(consumer, "ar");
  expect(await look(consumer)).toEqual([]);
  await send(consumer, "rr");
  expect(await look(consumer)).toEqual(["alert.merchant_failing"]);
  expect((await alerts())[0].data).toMatchObject({
    merchant: MERCHANT,
    content: expect.stringContaining("3 refused of its last 4"),
  });
  await send(consumer, "aaaaaa");
  await look(consumer, 60);
  await send(consumer, "iiiii");
  expect(await look(consumer)).toHaveLength(1);

  await send(consumer, "aaaaaaaaaa");
  await look(consumer);
  await send(consumer, "iiiii");
  expect(await look(consumer)).toHaveLength(2);
});

test("a blocked merchant's refusals raise none", async () => {
  const consumer = await startConsumer();
  await consumer.run("saveMerchant", { profile: MERCHANT, blocked: true });
  await send(consumer, "rrr");
  expect(await look(consumer)).toEqual([]);
});

test("a subscriber that keeps failing raises one alert in minutes, and one replay recovers it, even once disabled", async () => {
  const consumer = await startConsumer();
  const { id } = await consumer.subscribe({ types: ["order.*"] });
  const failOnce = async (orderId, status) => {
    consumer.answer = () => new Response("", { status });
    await consumer.deliver(order({ id: orderId }));
    await consumer.send();
  };
  const recover = async () => {
    consumer.answer = () => new Response("ok");
    const { queued } = await consumer.run("replaySubscription", id, consumer.now());
    await consumer.answerCalls();
    return [queued, await select("SELECT * FROM notifications WHERE state <> 'delivered'")];
  };

  await failOnce("1", 500);
  expect([await look(consumer), await look(consumer, 2), await look(consumer, 5)]).toEqual([
    [],
    ...Array(2).fill(["alert.subscription_failing"]),
  ]);
  await consumer.send();
  expect(await recover()).toEqual([1, []]);
  await failOnce("2", 500);
  expect(await look(consumer, 3)).toHaveLength(2);
  await failOnce("3", 410);
  expect((await select("SELECT state FROM subscriptions"))[0].state).toBe("disabled");
  expect((await recover())[1]).toEqual([]);

  const [{ change_position }] = await select("SELECT change_position FROM notifications ORDER BY 1");
  expect(await readNotificationBody(env, `ntf_${id.slice(4)}_${change_position}`)).toBe(consumer.requests[0].body);
});

test("a merchant can be removed with all that is its own, but not while it has orders", async () => {
  const consumer = await startConsumer();
  await consumer.deliver(order());
  await consumer.run("saveMerchant", { profile: "linnen.example", aliases: ["flax.example"] });
  await consumer.run("removeMerchant", "linnen.example");
  expect([await select("SELECT profile FROM merchants"), await select("SELECT * FROM merchant_aliases")]).toEqual([
    [{ profile: MERCHANT }],
    [],
  ]);
  await expect(consumer.run("removeMerchant", "linnen.example")).rejects.toThrow(/not_found/);
  await expect(consumer.run("removeMerchant", MERCHANT)).rejects.toThrow(/has orders.*block/i);
});
