import { expect, test } from "vitest";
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

test.each(["before", "after"])(
  "the promise holds when each call in turn fails %s it takes effect",
  { timeout: 600_000 },
  async (when) => {
    const failedKinds = new Set();
    let calls = Infinity;
    for (let target = 0; target < calls; target++) {
      calls = 0;
      const around = (call, proceed) => {
        if (calls++ !== target) return proceed();
        failedKinds.add(`${call.kind} ${call.method}`);
        return fail(when, proceed);
      };
      await play(around).catch((error) => {
        throw new Error(`With call ${target} failing: ${error.message}`, { cause: error });
      });
    }
    const kinds = [
      "d1 batch",
      "d1 all",
      "r2 get",
      "r2 put",
      "r2 list",
      "r2 delete",
      "queue DELIVERIES",
      "queue NOTIFICATIONS",
      "queue SLOW_NOTIFICATIONS",
    ];
    expect([...failedKinds]).toEqual(expect.arrayContaining(kinds));
  },
);
