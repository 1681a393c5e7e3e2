import { expect, test } from "vitest";
import { select } from "../../workers/consumer/src/consumer.fixture.ts";
import { fail, lifecycle, startWorld } from "./world.fixture.ts";

const small = lifecycle({ shop: "tea", id: "1042", steps: 3 });
const large = lifecycle({ shop: "tea", id: "large", steps: 2, large: true });
const held = lifecycle({ shop: "mugs", id: "1042", steps: 1 });
const dead = lifecycle({ shop: "tea", id: "dead", steps: 1 });

/** A little of everything: R2 bodies and snapshots, a duplicate, a late snapshot, a release, a dead letter, a retry. */
async function play(around) {
  const world = await startWorld({ maxAttempts: 3 });
  await world.command("saveMerchant", { profile: held.merchant, orders: "registered" });
  let refusals = 1;
  world.consumer.answer = ({ body }) => (refusals-- > 0 ? new Response("", { status: 500 }) : world.accept(body));

  world.consumer.around = around;
  for (const webhook of [small.webhooks[1], small.webhooks[1], large.webhooks[0], held.webhooks[0]])
    await world.post(webhook);
  await world.consume();
  await world.send();
  for (const webhook of [small.webhooks[0], small.webhooks[2], large.webhooks[1]]) await world.post(webhook);
  await world.consume();
  await world.command("register", { merchant: held.merchant, order_id: held.id });
  await world.post(dead.webhooks[0]);
  world.deadLetters.push(world.deliveries.pop());
  await world.keepDeadLetters();
  await world.consumer.sweep();
  await world.send();

  world.consumer.around = (_call, proceed) => proceed();
  await world.recover();
  await world.expectThePromiseKept([small, large, held, dead]);
}

/** Plays a scene once for each call that it makes, with that call failing. Gives the calls that failed. */
async function failEachCall(when, scene, isTarget = () => true) {
  const failed = [];
  let calls = Infinity;
  for (let target = 0; target < calls; target++) {
    calls = 0;
    const around = (call, proceed) => {
      if (!isTarget(call) || calls++ !== target) return proceed();
      failed.push(call);
      return fail(when, proceed);
    };
    await scene(around).catch((error) => {
      throw new Error(`With call ${target} failing: ${error.message}`, { cause: error });
    });
  }
  return failed;
}

const isRead = ({ kind, method, statements }) =>
  kind === "d1" ? statements.every(({ sql }) => /^\s*SELECT/.test(sql)) : ["get", "list"].includes(method);

const WRITES = [
  "d1 batch",
  "d1 all",
  "r2 put",
  "r2 delete",
  "queue DELIVERIES",
  "queue NOTIFICATIONS",
  "queue SLOW_NOTIFICATIONS",
];

// A read has no effect, so to fail it afterwards would be to play the same scene again.
test.each([
  ["before", () => true, [...WRITES, "r2 get", "r2 list"]],
  ["after", (call) => !isRead(call), WRITES],
])(
  "the promise holds when each call in turn fails %s it takes effect",
  { timeout: 600_000 },
  async (when, isTarget, kinds) => {
    const failed = await failEachCall(when, play, isTarget);
    expect(failed.map(({ kind, method }) => `${kind} ${method}`)).toEqual(expect.arrayContaining(kinds));
  },
);

/** A growth, a checkout that is placed apart from its order, a subscription's edit, and a seat that two databases want. */
async function playSeveral(around) {
  const world = await startWorld({ maxAttempts: 3 });
  const { consumer } = world;
  await world.command("saveMerchant", { profile: held.merchant, orders: "registered" });
  await consumer.grow(3);
  await consumer.fillOnly(1);
  await world.command("register", {
    merchant: held.merchant,
    checkout_id: `checkout-${held.id}`,
    reference: "buyer-1",
  });
  await consumer.fillOnly(2);
  await world.command("register", { merchant: held.merchant, order_id: held.id });
  const [{ id }] = await select("SELECT id FROM subscriptions");
  await consumer.fillOnly(1);

  consumer.around = around;
  await world.command("updateSubscription", id, { max_concurrency: 1 });
  for (const webhook of [held.webhooks[0], dead.webhooks[0]]) await world.post(webhook);
  await world.consume();
  await world.command("register", {
    merchant: held.merchant,
    checkout_id: `checkout-${held.id}`,
    reference: "buyer-2",
  });
  await world.send();

  consumer.around = (_call, proceed) => proceed();
  await world.recover();
  await world.expectThePromiseKept([held, dead]);
  expect((await consumer.order(held.key)).reference).toBe("buyer-2");
}

// A call that is lost before it takes effect leaves what the one before it would have, had its answer been lost.
test("and with several databases, when the answer to each call in turn is lost", { timeout: 600_000 }, async () => {
  const failed = await failEachCall("after", playSeveral);
  expect(new Set(failed.map(({ database }) => database))).toEqual(new Set([0, 1, 2, undefined]));
});
