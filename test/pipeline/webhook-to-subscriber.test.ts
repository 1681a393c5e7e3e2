import { newOrder, startMerchant, withAdjustment, withEvent } from "@waybill/cli";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { eventually, startPipeline, startRecorder } from "../support/pipeline.ts";

const pipeline = await startPipeline({ settings: { WAYBILL_RETRY_SCHEDULE: "1" } });
afterAll(() => pipeline.stop());

/** A merchant of its own, so that the tests' subscriptions do not hear each other. */
async function addMerchant() {
  const merchant = await startMerchant();
  onTestFinished(() => merchant.close());
  await pipeline.api("POST", "/merchants", { profile: merchant.profile });
  return {
    profile: merchant.profile,
    deliver: async (order, options) => pipeline.deliver(await merchant.sign(pipeline.webhookUrl, order, options)),
    async subscribe(answer, channel = "webhook") {
      const recorder = await startRecorder(answer);
      onTestFinished(() => recorder.close());
      const subscription = await pipeline.api("POST", "/subscriptions", {
        channel,
        url: recorder.origin,
        merchant: merchant.profile,
      });
      return { ...subscription, requests: recorder.requests };
    },
  };
}

const placed = newOrder({ label: "#7 Crème brûlée 🍮", checkoutId: "checkout-7?key=opens-the-receipt" });
const shipped = withEvent(placed, { type: "shipped", occurred_at: "2026-09-01T12:00:00Z", tracking_number: "T-1" });

test("the same order in another ordinary spelling is unchanged", async () => {
  const merchant = await addMerchant();
  const text = JSON.stringify(shipped);
  const reversed = (_key, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const charset = (name) => ({ headers: { "content-type": `application/json; charset=${name}` } });
  const spellings = [
    [JSON.stringify(shipped, reversed)],
    [JSON.stringify(shipped, null, "\t").replaceAll("\n", "\r\n")],
    [
      text
        .replaceAll("/", "\\/")
        .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
    ],
    [`\ufeff${text}`, charset("UTF-8")],
    [text.replace("2026-09-01T12:00:00Z", "2026-09-01T21:00:00.000+09:00")],
    [text.replace('"price":4200', '"price":4.2e3')],
    [Buffer.from(`\ufeff${text}`, "utf16le"), charset("utf-16")],
    [Buffer.from(text.replace("🍮", "\\ud83c\\udf6e"), "latin1"), charset("windows-1252")],
  ];
  await merchant.deliver(text);
  for (const [body, options] of spellings) expect((await merchant.deliver(body, options)).outcome).toBe("unchanged");
  expect(await merchant.deliver(Buffer.from(text, "latin1"))).toMatchObject({
    outcome: "invalid",
    reason: expect.stringContaining("UTF-8"),
  });
});

test("a subscriber that never answers is given up on after 15 s, and the others are served meanwhile", async () => {
  const merchant = await addMerchant();
  const hanging = await merchant.subscribe(() => new Promise(() => {}));
  const healthy = await merchant.subscribe();
  const attemptsOfHanging = async () =>
    (await pipeline.api("GET", `/notifications?subscription=${hanging.id}`)).data.flatMap(({ attempts }) => attempts);
  await merchant.deliver(placed);
  await eventually(() => expect(hanging.requests).toHaveLength(1));
  await merchant.deliver(newOrder());
  await eventually(() => expect(healthy.requests).toHaveLength(2));
  expect(await attemptsOfHanging()).toEqual([]);
  await eventually(async () =>
    expect((await attemptsOfHanging())[0]).toMatchObject({ status: null, response: "No answer within 15 s." }),
  );
  await pipeline.api("DELETE", `/subscriptions/${hanging.id}`);
});

test("a redirect is not followed", async () => {
  const merchant = await addMerchant();
  const subscriber = await merchant.subscribe(() => ({ status: 307, headers: { location: "/moved" } }));
  await merchant.deliver(placed);
  await eventually(() => expect(subscriber.requests).toHaveLength(2));
  expect(subscriber.requests.map(({ url }) => url)).toEqual(["/", "/"]);
});

test("one delivery can be followed through the logs, which hold no address, secret or checkout key", async () => {
  const merchant = await addMerchant();
  const subscriber = await merchant.subscribe();
  const slack = await merchant.subscribe(undefined, "slack");
  await pipeline.api("POST", "/registrations", {
    merchant: merchant.profile,
    checkout_id: placed.checkout_id,
    buyer: { email: "buyer@mail.example" },
  });
  await pipeline.api("POST", "/subscriptions", { channel: "email", to: "buyer", merchant: merchant.profile });
  await merchant.deliver(JSON.stringify(placed).replace('"14 Sample Wharf"', "14 Sample Wharf"));
  const { id } = await merchant.deliver(withAdjustment(shipped, { amount: -100 }));
  await eventually(() =>
    expect([subscriber.requests.length, slack.requests.length, pipeline.emails.length]).toEqual([3, 3, 3]),
  );
  await pipeline.api("POST", `/deliveries/${id}/replay`);

  const workers = () =>
    new Set(pipeline.logs.filter((line) => line.includes(id)).map((line) => JSON.parse(line).worker));
  await eventually(() => expect(workers()).toEqual(new Set(["edge", "consumer", "dashboard"])));
  for (const secret of ["Sample Wharf", "opens-the-receipt", "buyer@mail", subscriber.secret, pipeline.adminToken]) {
    expect(pipeline.logs.join("\n")).not.toContain(secret);
  }
});
