// Runs the examples of docs/notifications.md as they are printed.
import { readFile } from "node:fs/promises";
import { newOrder, startMerchant, withEvent } from "@waybill/cli";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { eventually, startPipeline, startRecorder } from "../support/pipeline.ts";

const [pipeline, merchant] = await Promise.all([startPipeline(), startMerchant()]);
afterAll(() => Promise.all([pipeline.stop(), merchant.close()]));
await pipeline.api("POST", "/merchants", { profile: merchant.profile });

async function example(heading) {
  const page = await readFile(new URL("../../docs/notifications.md", import.meta.url), "utf8");
  const [, contents] = page.slice(page.indexOf(`### ${heading}`)).match(/```js\n(.*?)```/s);
  const stdin = { contents, resolveDir: import.meta.dirname };
  return (await build({ stdin, bundle: true, format: "esm", write: false })).outputFiles[0].text;
}

async function startWorker(heading, table, options) {
  const worker = {
    modules: true,
    script: await example(heading),
    compatibilityDate: "2026-08-15",
    d1Databases: ["DB"],
  };
  const miniflare = new Miniflare(convertV4MiniflareOptions({ cf: false, workers: [{ ...worker, ...options }] }));
  onTestFinished(() => miniflare.dispose());
  const db = await miniflare.getD1Database("DB");
  await db.prepare(`CREATE TABLE ${table}`).run();
  return { miniflare, rows: (sql) => db.prepare(sql).raw() };
}

async function deliverOrder() {
  const order = withEvent(withEvent(newOrder(), { type: "shipped" }), { type: "delivered" });
  return (await pipeline.deliver(await merchant.sign(pipeline.webhookUrl, order))).order_key;
}

const LIFECYCLE = ["order.created", "fulfillment.shipped", "fulfillment.delivered"];

test("the webhook example, on the standardwebhooks package, takes what Waybill signs and nothing else", async () => {
  const recorder = await startRecorder();
  onTestFinished(() => recorder.close());
  const { id, secret } = await pipeline.api("POST", "/subscriptions", { channel: "webhook", url: recorder.origin });
  const { miniflare, rows } = await startWorker("From a webhook", "seen (id PRIMARY KEY, type)", {
    bindings: { WEBHOOK_SECRET: secret },
  });
  const url = (await miniflare.ready).href;
  await pipeline.api("PATCH", `/subscriptions/${id}`, { url });
  // The example knows only the old secret, which goes on signing for a day.
  await pipeline.api("POST", `/subscriptions/${id}/rotate-secret`, {});
  await deliverOrder();
  await eventually(async () => expect((await rows("SELECT type FROM seen ORDER BY rowid")).flat()).toEqual(LIFECYCLE));
  expect((await fetch(url, { method: "POST", body: "{}" })).status).toBe(401);
  await pipeline.api("DELETE", `/subscriptions/${id}`);
});

test("the Queue example ends on the latest status in whatever order the messages come", async () => {
  await pipeline.api("POST", "/subscriptions", { channel: "queue" });
  const key = await deliverOrder();
  await eventually(() => expect(pipeline.queueMessages.map(({ type }) => type).sort()).toEqual(LIFECYCLE.toSorted()));

  const queue = { queueProducers: ["CHANGES"], queueConsumers: { CHANGES: { maxBatchTimeout: 0 } } };
  const { miniflare, rows } = await startWorker("From a Queue", "statuses (key PRIMARY KEY, status, sequence)", queue);
  await (await miniflare.getQueueProducer("CHANGES")).sendBatch(
    pipeline.queueMessages.toReversed().map((body) => ({ body })),
  );
  await eventually(async () => expect(await rows("SELECT * FROM statuses")).toEqual([[key, "delivered", 3]]));
});

test("the feed example resumes where it left off", async () => {
  const { catchUp } = await import(`data:text/javascript,${encodeURIComponent(await example("From the feed"))}`);
  const seen = [];
  const reader = { dashboard: pipeline.dashboard, token: pipeline.readToken, handle: (change) => seen.push(change) };
  const cursor = await catchUp(reader);
  seen.length = 0;
  const key = await deliverOrder();
  const next = await catchUp({ ...reader, cursor });
  expect(await catchUp({ ...reader, cursor: next })).toBe(next);
  expect(seen.map(({ type, data }) => [data.order.key, type])).toEqual(LIFECYCLE.map((type) => [key, type]));
});
