// Opens what version 0.1.0 stored and queued. record-sample.ts made the sample with the released Workers.
import { applyD1Migrations } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { gunzipSync } from "node:zlib";
import { sha256Base64 } from "@waybill/signatures";
import { listChanges, listOrders, OrderQuery, readDeliveryBody, readStoredMessage } from "@waybill/store";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { DAY, keyOf, objectKeys, select, startConsumer } from "../../workers/consumer/src/consumer.fixture.ts";
import sample from "./release-0.1.0.json";

const RELEASED_MIGRATIONS = 2;
const TEA = "https://tea.myshopify.com/.well-known/ucp";
const { deliveries, changes } = sample.tables;
const invalid = deliveries.find(({ outcome }) => outcome === "invalid");

/** Puts the sample in the released schema, and migrates that. */
async function upgrade() {
  const consumer = await startConsumer(sample.settings);
  consumer.skip(sample.recordedAt - Date.now());
  const own = "type IN ('table', 'view') AND name GLOB '[a-z]*' AND name NOT GLOB 'sqlite*'";
  const relations = await select(`SELECT type, name FROM sqlite_master WHERE ${own}`);
  await env.DB.batch(relations.map(({ type, name }) => env.DB.prepare(`DROP ${type} ${name}`)));
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, RELEASED_MIGRATIONS));
  for (const [table, rows] of Object.entries(sample.tables)) {
    for (const row of rows) {
      const values = Object.values(row).map((value) => (value?.base64 ? Uint8Array.fromBase64(value.base64) : value));
      await select(`INSERT INTO ${table} (${Object.keys(row)}) VALUES (${values.map(() => "?")})`, ...values);
    }
  }
  for (const [key, gzipped] of Object.entries(sample.gzippedObjects)) {
    await env.OBJECTS.put(key, gunzipSync(Uint8Array.fromBase64(gzipped)));
  }
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  return consumer;
}

async function expectBodiesAndEnvelopesWhole() {
  for (const { id, digest, envelope } of deliveries) {
    expect(await sha256Base64(await readDeliveryBody(env, id))).toBe(digest);
    expect({ sentAtSigned: false, ...(await readStoredMessage(env.DB, id)).envelope }).toEqual(JSON.parse(envelope));
  }
}

test("the cron rewrites the released deliveries, and they read the same before and after", async () => {
  const consumer = await upgrade();
  await expectBodiesAndEnvelopesWhole();
  await consumer.sweep();
  await expectBodiesAndEnvelopesWhole();
  const rows = await select(`SELECT * FROM deliveries LIMIT ${deliveries.length}`);
  expect(rows).toMatchObject(
    deliveries.map(({ envelope, body_in, ...row }) => ({
      ...row,
      body: null,
      body_in: body_in.replace("row", "table"),
    })),
  );
});

test("a delivery that is erased while it is being rewritten stays erased", async () => {
  const consumer = await upgrade();
  await env.OBJECTS.delete(await objectKeys("dead-letters/"));
  consumer.beforeNextCommit(() => consumer.run("eraseOrder", keyOf("open", TEA)));
  await consumer.sweep();
  const erased = await select("SELECT id, outcome FROM deliveries WHERE order_key = ?", keyOf("open", TEA));
  expect(erased.map(({ outcome }) => outcome)).toEqual(["erased", "erased"]);
  expect(await select("SELECT count(*) AS count FROM delivery_bodies")).toEqual([{ count: 2 }]);
});

test("what was queued, dead, held or unsent goes on, and the feed keeps what it had", async () => {
  const consumer = await upgrade();
  const messages = sample.messages.map((each) => ({ ...each, body: each.body && Uint8Array.fromBase64(each.body) }));
  expect(await consumer.receive("deliveries", messages)).toEqual(["ack", "ack", "ack"]);
  await consumer.run("register", { merchant: "mugs.myshopify.com", order_id: "held" });
  await consumer.sweep();
  await consumer.sweep();
  await consumer.send();

  const outcomes = await select("SELECT webhook_id || ' ' || outcome AS text FROM deliveries ORDER BY received_at");
  expect(outcomes.map(({ text }) => text)).toEqual([
    ...["open-0 applied", "open-1 applied", "large-0 applied", "invalid invalid", "held applied", "dead applied"],
    ...["open-1 duplicate", "open-2 applied", "large-1 applied"],
  ]);
  const { data: feed } = await listChanges(env, { limit: 500 });
  expect(feed.slice(0, changes.length)).toEqual(changes.map(({ body }) => JSON.parse(body)));
  expect(
    await select("SELECT type FROM order_events WHERE order_key = ? ORDER BY sequence", keyOf("open", TEA)),
  ).toEqual([{ type: "shipped" }, { type: "in_transit" }]);

  // The release had sent the first change, and no other.
  const sent = consumer.requests.filter(({ body }) => JSON.parse(body).data.order);
  expect(sent.map(({ body }) => JSON.parse(body).id).sort()).toEqual(
    feed
      .slice(1)
      .map(({ id }) => id)
      .sort(),
  );
  const webhook = new Webhook(sample.subscription.secret);
  for (const { headers, body } of sent) {
    const signature = webhook.sign(headers["webhook-id"], new Date(headers["webhook-timestamp"] * 1000), body);
    expect(headers["webhook-signature"]).toBe(signature);
  }
});

test.each([
  ["before", false],
  ["after", true],
])("a released body expires %s it has been rewritten", async (_when, isRewritten) => {
  const consumer = await upgrade();
  if (isRewritten) await consumer.sweep();
  consumer.skip(31 * DAY);
  await consumer.sweep();
  expect(await readDeliveryBody(env, invalid.id)).toBeUndefined();
  expect(await readStoredMessage(env.DB, invalid.id)).toBe("body_gone");
});

test("an index that the release names stays until the release cannot be running any more", async () => {
  const consumer = await upgrade();
  const index = () => select("SELECT 1 FROM sqlite_master WHERE name = 'deliveries_by_webhook_id'");
  await consumer.sweep();
  expect(await index()).toHaveLength(1);
  consumer.skip(DAY);
  await consumer.sweep();
  expect(await index()).toEqual([]);
});

test("a released order keeps its terms when the old index has gone, and erasure takes them with its new ones", async () => {
  const consumer = await upgrade();
  const messages = sample.messages.map((each) => ({ ...each, body: each.body && Uint8Array.fromBase64(each.body) }));
  await consumer.receive("deliveries", messages);
  for (const days of [0, 1]) {
    consumer.skip(days * DAY);
    await consumer.sweep();
  }
  expect(await select("SELECT 1 FROM sqlite_master WHERE name = 'order_terms_by_order'")).toEqual([]);
  for (const { term, order_key } of sample.tables.order_terms) {
    const { data } = await listOrders(env, OrderQuery.parse({ q: term }));
    expect(data.map(({ key }) => key)).toContain(order_key);
  }
  for (const { key } of await select("SELECT key FROM orders")) await consumer.run("eraseOrder", key);
  expect(await select("SELECT * FROM order_terms")).toEqual([]);
});

test("a released order is found by its key, its checkout, its buyer's address and a title", async () => {
  await upgrade();
  await select("UPDATE registrations SET buyer_email = 'Ann@mail.example'");
  const { key, checkout_id, reference, snapshot } = sample.tables.orders.find((one) => one.reference && one.snapshot);
  const [word] = JSON.parse(snapshot).line_items[0].item.title.split(" ");
  for (const query of [{ q: key }, { q: checkout_id }, { q: "ann@mail.example" }, { q: word, reference }]) {
    const { data } = await listOrders(env, OrderQuery.parse(query));
    expect(data, query.q).toContainEqual(expect.objectContaining({ key }));
  }
});
