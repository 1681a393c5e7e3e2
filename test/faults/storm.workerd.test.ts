import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { databasesWhere, select } from "../../workers/consumer/src/consumer.fixture.ts";
import { fail, lifecycle, seededRandom, startWorld } from "./world.fixture.ts";

const FAULT_RATE = 0.06;
const OUTAGE_RATE = 0.007;
const OUTAGE_CALLS = 25;
/** A spell in which D1 reads and will not write. */
const FULL_RATE = 0.005;
const FULL_CALLS = 40;
const WRITES = /^\s*(INSERT|UPDATE|REPLACE)/;
const CONSUMERS = 3;
const BATCH = 20;

function planWebhooks(random, count) {
  const lifecycles = [];
  const timed = [];
  for (let n = 0; timed.length < count; n++) {
    const each = lifecycle({
      shop: ["tea", "mugs", "linen"][n % 3],
      id: String(Math.floor(n / 3)),
      steps: 1 + Math.floor(random() * 4),
      large: random() < 0.03,
    });
    lifecycles.push(each);
    const sent = each.webhooks.flatMap((webhook) => (random() < 0.25 ? [webhook, webhook] : [webhook]));
    // An order's webhooks stay close together, so that consumers meet on it, but come in any order.
    timed.push(...sent.map((webhook) => ({ webhook, at: n + random() * 12 })));
  }
  return { lifecycles, webhooks: timed.sort((a, b) => a.at - b.at).map(({ webhook }) => webhook) };
}

/** What happens to the databases, by the share of the webhooks that have been posted. */
const COURSES = {
  "one database": [],
  "a growth to three databases and then to six, and one of them down for a while": [
    [0.15, { bind: 3 }],
    [0.4, { down: 1 }],
    [0.55, { bind: 6 }],
    [0.65, { down: undefined }],
    [0.75, { down: 2 }],
    [0.85, { down: undefined }],
  ],
};

test.for(Object.keys(COURSES))(
  `the promise holds for ${env.FAULT_DELIVERIES} deliveries under random faults, with %s`,
  {
    timeout: 3_000_000,
  },
  async (name) => {
    const course = [...COURSES[name]];
    const random = seededRandom(1042);
    const { lifecycles, webhooks } = planWebhooks(random, env.FAULT_DELIVERIES);
    const world = await startWorld({ maxAttempts: 2 });
    const restricted = lifecycles.filter(({ merchant }) => merchant.includes("mugs"));
    await world.command("saveMerchant", { profile: restricted[0].merchant, orders: "registered" });

    const seen = { faults: 0, refusedWrites: 0, conflicts: 0, retries: 0, deadLetters: 0 };
    world.consumer.answer = ({ body }) => (random() < 0.05 ? new Response("", { status: 503 }) : world.accept(body));
    let outage = 0;
    let full = 0;
    let down = null;
    const ofSeveral = { callsWhileDown: 0 };
    world.consumer.world.random = random;
    world.consumer.around = async (call, proceed) => {
      if (call.kind === "d1" && call.database === down) {
        ofSeveral.callsWhileDown += 1;
        return fail("before");
      }
      if (random() < OUTAGE_RATE) outage = OUTAGE_CALLS;
      if (random() < FULL_RATE) full = FULL_CALLS;
      if (call.kind === "d1" && full-- > 0 && call.statements.some(({ sql }) => WRITES.test(sql))) {
        seen.refusedWrites += 1;
        throw new Error("D1_ERROR: Exceeded maximum DB size.");
      }
      if (random() < FAULT_RATE || (call.kind === "d1" && outage-- > 0)) {
        seen.faults += 1;
        return fail(random() < 0.5 ? "before" : "after", proceed);
      }
      return proceed().catch((error) => {
        seen.conflicts += Number(error.message.includes("concurrent_write"));
        throw error;
      });
    };
    world.onRetry = () => seen.retries++;
    // Order and checkout are registered apart and at once, so they race each other, and the webhooks that link them.
    const registrations = restricted.flatMap(({ merchant, id }) => [
      { merchant, order_id: id },
      { merchant, checkout_id: `checkout-${id}`, reference: `buyer-${id}` },
    ]);
    const register = (input) =>
      world.consumer.run("register", input).catch(({ message }) => {
        expect(message).toMatch(/^unavailable/);
        registrations.push(input);
      });
    const several = (work) => Array.from({ length: CONSUMERS }, work);

    const planned = webhooks.length;
    while (webhooks.length > 0) {
      const former = world.consumer.env;
      while (course[0]?.[0] <= 1 - webhooks.length / planned) {
        const [, step] = course.shift();
        if (step.bind) await world.consumer.bind(step.bind);
        else down = step.down ?? null;
      }
      const hasGrown = world.consumer.env !== former;
      await Promise.all(webhooks.splice(0, 30).map(world.post));
      world.deliveries.sort(() => random() - 0.5);
      // The queue may also hand one message to two consumers at once.
      world.deliveries.splice(BATCH, 0, ...world.deliveries.slice(0, 2));
      await Promise.all([
        ...several(() => world.consume(BATCH, { loseAcks: random() < 0.25 })),
        ...several(world.send),
        ...registrations.splice(0, 8).map(register),
        world.consumer.sweep(),
        world.readFeed(),
      ]);
      if (hasGrown) await consumeAsBefore(world, former, webhooks.splice(0, 10));
      const waiting = world.deadLetters.length;
      await world.keepDeadLetters();
      seen.deadLetters += waiting - world.deadLetters.length;
      world.consumer.skip(20_000);
    }
    while (registrations.length > 0) await register(registrations.shift());

    world.consumer.around = (_call, proceed) => proceed();
    world.consumer.answer = ({ body }) => world.accept(body);
    await world.recover();
    await world.expectThePromiseKept(lifecycles);

    const references = new Map(
      (await select("SELECT key, reference FROM orders")).map(({ key, reference }) => [key, reference]),
    );
    expect(restricted.filter(({ key, id }) => references.get(key) !== `buyer-${id}`)).toEqual([]);

    const outcomes = Object.groupBy(await select("SELECT outcome FROM deliveries"), ({ outcome }) => outcome);
    const spread = (await select("SELECT count(*) AS orders FROM orders")).map(({ orders }) => orders);
    if (spread.length > 1) {
      const shared = await select("SELECT checkout_key FROM shared_checkouts");
      Object.assign(seen, ofSeveral, { sharedCheckouts: new Set(shared.map(({ checkout_key }) => checkout_key)).size });
      expect((await databasesWhere("SELECT 1 FROM orders")).length).toBeGreaterThan(3);
    }
    const counts = Object.entries(outcomes).map(([outcome, { length }]) => [outcome, length]);
    console.log(
      JSON.stringify({
        acknowledged: world.acknowledged.length,
        orders: spread,
        ...seen,
        ...Object.fromEntries(counts),
      }),
    );
    expect(world.acknowledged.length).toBeGreaterThanOrEqual(env.FAULT_DELIVERIES);
    for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(0);
  },
);

/** An invocation from before a deploy, which runs on after the cron has opened the new databases. */
async function consumeAsBefore(world, former, webhooks) {
  const { consumer } = world;
  const [current, around] = [consumer.env, consumer.around];
  consumer.around = (_call, proceed) => proceed();
  await consumer.cron();
  await Promise.all(webhooks.map(world.post));
  Object.assign(consumer, { env: former, around });
  await world.consume();
  consumer.env = current;
}
