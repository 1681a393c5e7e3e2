import { randomBytes } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { newOrder, startMerchant, withEvent } from "@waybill/cli";
import { orderKeyOf } from "@waybill/contracts";
import { afterAll, afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { beginWaybill, runWaybill, temporaryFolder } from "../cli/waybill.fixture.ts";
import { eventually, startPipeline, startRecorder } from "../support/pipeline.ts";
import { before, reading } from "./requests.fixture.ts";

const KEY = "the-key-of-the-first-waybill-0123456789";
const start = (key) => startPipeline({ cron: "manual", settings: { WAYBILL_ENCRYPTION_KEY: key } });
const [p, spare, merchant] = await Promise.all([start(KEY), start(`${KEY}-not`), startMerchant()]);
afterAll(() => Promise.all([p.stop(), spare.stop(), merchant.close()]));
afterEach(() => vi.restoreAllMocks());

const accessTo = (target) => ({ WAYBILL_URL: target.dashboard, WAYBILL_TOKEN: target.adminToken });
const waybill = (args, target = p) => runWaybill([...args, "--json"], accessTo(target));

async function succeeding(args, target = p) {
  const { code, json, stderr } = await waybill(args, target);
  expect(code, stderr).toBe(0);
  return json;
}
const backUp = async (...flags) => (await succeeding(["backup", join(temporaryFolder(), "saved"), ...flags])).folder;
const restore = (folder, ...flags) => succeeding(["restore", folder, "--replace", ...flags]);

const sign = (order) => merchant.sign(p.webhookUrl, order);
async function deliver(order) {
  const { id, outcome, order_key } = await p.deliver(await sign(order));
  return { id, outcome, order: order_key };
}
const select = async (text, target = p) => (await target.db.prepare(text).all()).results;
const feed = async (query = "") => (await p.api("GET", `/changes?limit=500${query}`)).data;
const objectKeys = async (target = p) => (await target.objects.list()).objects.map(({ key }) => key);

const shipped = (order, number = "T-1") => withEvent(order, { type: "shipped", tracking_number: number });
/** With text that does not deflate. */
const sized = (id, bytes) => ({ ...newOrder({ id }), note: randomBytes(bytes * 0.75).toString("base64") });
const large = (id) =>
  newOrder({ id, products: Array.from({ length: 700 }, (_, n) => ({ id: `p${n}`, title: `Cup ${n}`, price: 100 })) });

async function subscribe(answer?) {
  const recorder = await startRecorder(answer);
  onTestFinished(() => recorder.close());
  const { id } = await p.api("POST", "/subscriptions", { channel: "webhook", url: recorder.origin });
  onTestFinished(() => p.api("DELETE", `/subscriptions/${id}`));
  return { id, heard: () => recorder.requests.map(({ body }) => JSON.parse(Buffer.from(body).toString())) };
}

/** Every value with its type, as SQLite itself writes it. */
async function dump(target) {
  const left = "'d1_migrations', 'marks', 'audit', 'senders', 'lanes', 'chains', 'trash'";
  const tables = await select(
    `SELECT name, (SELECT group_concat('typeof("' || name || '") || hex("' || name || '")', ' || '' '' || ')
       FROM pragma_table_info(t.name)) AS cells
     FROM sqlite_schema t WHERE type = 'table' AND name GLOB '[a-z]*' AND name NOT GLOB 'sqlite_*' AND name NOT IN (${left})`,
    target,
  );
  const rows = await target.db.batch(
    tables.map(({ name, cells }) => target.db.prepare(`SELECT ${cells} AS row FROM ${name} ORDER BY 1`)),
  );
  return Object.fromEntries(tables.map(({ name }, index) => [name, rows[index].results.map(({ row }) => row)]));
}

beforeEach(() => p.api("POST", "/merchants", { profile: merchant.profile }));

test("another Waybill gets every row and object as it was, also of a table that is new", async () => {
  for (const { db } of [p, spare]) await db.exec("CREATE TABLE novel (anything, more BLOB)");
  onTestFinished(() => Promise.all([p, spare].map(({ db }) => db.exec("DROP TABLE novel"))));
  await select(`INSERT INTO novel VALUES (1.5, x''), ('a' || char(0, 8232, 10, 127854) || '''', x'00ff'), ('7', NULL),
    ('{"hex":"00"}', randomblob(400000)), (1798761600000123, randomblob(400000)), ('', randomblob(400000))`);
  await select(`WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 4500)
    INSERT INTO novel SELECT i, randomblob(200) FROM n`);
  await subscribe();
  await p.api("POST", "/registrations", { merchant: merchant.profile, order_id: "55", reference: "Zoë" });
  const deliveries = [
    await deliver(sized("55", 55_000)),
    await deliver(sized("99", 95_000)),
    await deliver(large("big")),
  ];
  await p.objects.put("unknown-messages/odd", "left for the operator");
  await p.settle();
  expect((await feed()).map(({ id }) => id)).toEqual(
    deliveries.map((_) => expect.stringMatching(/^chg_[0-9a-f]{32}_1$/)),
  );

  const folder = await backUp();
  const modes = [folder, join(folder, "manifest.json"), join(folder, "records.jsonl.gz")].map(
    (path) => statSync(path).mode & 0o777,
  );
  expect(modes).toEqual([0o700, 0o600, 0o600]);
  expect((await waybill(["restore", folder], spare)).json.content).toContain("WAYBILL_ENCRYPTION_KEY");
  await succeeding(["restore", folder, "--without-key"], spare);

  const [copied, original] = [await dump(spare), await dump(p)];
  for (const [table, rows] of Object.entries(original)) {
    const differing = rows.filter((row, index) => row !== copied[table][index]).map((row) => row.slice(0, 200));
    expect([differing.slice(0, 3), copied[table].length], table).toEqual([[], rows.length]);
  }
  expect(await objectKeys(spare)).toEqual(await objectKeys(p));
  for (const { id, order } of deliveries) {
    for (const path of [`/deliveries/${id}/body`, `/orders/${order}`]) {
      const [copy, own] = [await spare.request("GET", path), await p.request("GET", path)];
      expect([copy.status, copy.text === own.text], path).toEqual([200, true]);
    }
  }
  expect((await waybill(["restore", await backUp(), "--without-key"], spare)).json.content).toContain("--replace");
  const actions = (await spare.api("GET", "/audit")).data.map(({ action }) => action);
  expect(actions).toEqual(expect.arrayContaining(["backup.start", "restore.start"]));
});

test("after a restore a large order carries on, and no id or position is used again", async () => {
  const subscriber = await subscribe();
  const placed = large("carries-on");
  const { order } = await deliver(placed);
  await p.settle();
  const folder = await backUp();

  for (const number of ["lost", "lost-again", "kept"]) {
    const { next: cursor } = await p.api("GET", "/changes?from=now");
    if (number !== "lost") await restore(folder);
    expect((await deliver(shipped(placed, number))).outcome).toBe("applied");
    await p.settle();
    expect((await feed(`&after=${cursor}`)).flatMap(({ data }) => data.event?.tracking_number ?? [])).toEqual([number]);
  }

  const heard = subscriber.heard();
  expect(heard.flatMap(({ data }) => (data.event ? [[data.sequence, data.event.tracking_number]] : []))).toEqual([
    [2, "lost"],
    [2, "lost-again"],
    [2, "kept"],
  ]);
  expect(new Set(heard.map(({ id }) => id)).size).toBe(heard.length);
  expect(await feed(`&order=${order}`)).toEqual([heard[0], ...heard.slice(-2)]);
});

test("a position that ran ahead of the clock is not given out again, and what was pending is sent", async () => {
  let status = 500;
  const subscriber = await subscribe(() => ({ status }));
  await deliver(newOrder({ id: "pending" }));
  await p.settle();
  const folder = await backUp();
  await deliver(newOrder({ id: "ahead" }));
  await p.settle();
  await select("UPDATE changes SET position = position + 5e6 WHERE position = (SELECT max(position) FROM changes)");
  const { next: cursor } = await p.api("GET", "/changes?from=now");

  await restore(folder, "--pause");
  status = 200;
  const before = subscriber.heard().length;
  await deliver(newOrder({ id: "next" }));
  await p.settle();
  expect((await feed(`&after=${cursor}`)).map(({ data }) => data.order.id)).toEqual(["next"]);
  expect(subscriber.heard()).toHaveLength(before);
  await p.api("PATCH", `/subscriptions/${subscriber.id}`, { state: "active" });
  await p.settle();
  expect(
    subscriber
      .heard()
      .slice(before)
      .map(({ data }) => data.order.id)
      .sort(),
  ).toEqual(["next", "pending"]);
});

test("each order is whole although traffic went on during the backup", async () => {
  const { id: subscription } = await subscribe();
  const [moving, big, replayed] = [newOrder({ id: "moving" }), large("moving-big"), newOrder({ id: "replayed" })];
  const [{ order: movingKey }, { order: bigKey }, doomed] = [
    await deliver(moving),
    await deliver(big),
    await deliver(newOrder({ id: "doomed" })),
  ];
  const first = await deliver(replayed);
  // Enough for a second page of deliveries, to which a replay moves the first.
  await Promise.all(Array.from({ length: 24 }, (_, n) => deliver(sized(`filler-${n}`, 95_000))));
  const [{ snapshot_key: old }] = await select(`SELECT snapshot_key FROM orders WHERE key = '${bigKey}'`);
  const born = orderKeyOf(merchant.profile, "born");
  before(
    [new RegExp(encodeURIComponent(old)), () => deliver(shipped(big)).then(() => p.objects.delete(old))],
    [
      reading("registrations"),
      async () => {
        await deliver(shipped(moving));
        await deliver(newOrder({ id: "born" }));
        await p.api("POST", "/registrations", { merchant: merchant.profile, order_id: "moving", reference: "late" });
      },
    ],
    [/"part":"deliveries","after":\[/, () => p.api("POST", `/deliveries/${first.id}/replay`)],
    [reading("changes"), () => p.api("DELETE", `/orders/${doomed.order}`)],
    [reading("notifications"), () => deliver(newOrder({ id: "too-late" }))],
  );
  const folder = await backUp();
  await p.settle();
  await select("DELETE FROM tombstones");

  expect(await restore(folder)).toMatchObject({ erased: 1, replayed: 2, stranded: 0 });
  const torn = `SELECT key FROM orders o WHERE sequence <> (SELECT count(*) FROM changes WHERE order_key = o.key)
    UNION ALL SELECT order_key FROM changes WHERE order_key NOT IN (SELECT key FROM orders)
    UNION ALL SELECT term FROM order_terms
      WHERE order_key NOT IN (SELECT key FROM orders WHERE unlisted OR instr(terms, json_quote(term)))
    UNION ALL SELECT position FROM delivery_bodies WHERE position NOT IN (SELECT position FROM deliveries)
    UNION ALL SELECT change_position FROM notifications WHERE change_position NOT IN (SELECT position FROM changes)`;
  expect(await select(torn)).toEqual([]);
  expect((await p.api("GET", `/orders/${movingKey}`)).reference).toBe("late");
  expect(JSON.parse((await p.request("GET", `/deliveries/${first.id}/body`)).text)).toEqual(replayed);

  await p.tick();
  await p.settle();
  const typesOf = async (key) => (await feed(`&order=${key}`)).map(({ type }) => type);
  expect(await Promise.all([movingKey, bigKey, born, doomed.order].map(typesOf))).toEqual([
    ["order.created", "fulfillment.shipped", "order.updated"],
    ["order.created", "fulfillment.shipped", "order.updated"],
    ["order.created"],
    [],
  ]);
  expect(
    await select(`SELECT * FROM notifications WHERE subscription_id = '${subscription}' AND state <> 'delivered'`),
  ).toEqual([]);
});

/** A buyer with a large order, a checkout that has led to none yet, and a token. */
async function addBuyer(name) {
  const buyer = { email: `${name}@example.com` };
  const registration = { merchant: merchant.profile, reference: name, buyer };
  await p.api("POST", "/registrations", { ...registration, order_id: `${name}-order` });
  await p.api("POST", "/registrations", { ...registration, checkout_id: `${name}-checkout` });
  await deliver({ checkout_id: `${name}-checkout` });
  await p.api("POST", "/tokens", { name: "A buyer", scopes: ["orders"], reference: name });
  return (await deliver(large(`${name}-order`))).order;
}

async function tracesOf(name, key, target = p) {
  const hex = Buffer.from(name).toString("hex").toUpperCase();
  const tables = Object.entries(await dump(target)).filter(([, rows]) => rows.some((row) => row.includes(hex)));
  return [...tables.map(([table]) => table), ...(await objectKeys(target)).filter((each) => each.includes(key))];
}

test("an erased buyer and a revoked token do not come back, even if only the erasures outlived the target", async () => {
  const key = await addBuyer("forgotten");
  const tokens = await Promise.all(
    ["Leaked", "Long gone"].map((name) => p.api("POST", "/tokens", { name, scopes: ["read"] })),
  );
  const folder = await backUp();
  expect(await tracesOf("forgotten", key)).toEqual(
    expect.arrayContaining(["orders", "deliveries", "registrations", "tokens"]),
  );
  await p.api("DELETE", "/orders?reference=forgotten");
  for (const { id } of tokens) await p.api("DELETE", `/tokens/${id}`);
  await select("DELETE FROM tokens WHERE name = 'Long gone'");
  const erasures = await backUp("--erasures-only");
  expect(Object.keys(JSON.parse(readFileSync(join(erasures, "manifest.json"), "utf8")).rows)).not.toContain("orders");

  await succeeding(["restore", erasures], spare);
  for (const target of [p, spare]) {
    await succeeding(["restore", folder, "--replace", "--without-key"], target);
    expect(await tracesOf("forgotten", key, target)).toEqual([]);
    for (const { token } of tokens) {
      expect((await target.request("GET", "/orders", undefined, { authorization: `Bearer ${token}` })).status).toBe(
        401,
      );
    }
  }
  expect((await deliver(large("forgotten-order"))).outcome).toBe("erased");
});

test("an order that only expired comes back", async () => {
  const { order } = await deliver(newOrder({ id: "expired-by-mistake" }));
  const folder = await backUp();
  await select(`INSERT INTO tombstones VALUES ('${order}', 'expired', 1)`);
  await restore(folder);
  expect(await feed(`&order=${order}`)).toHaveLength(1);
});

test("after D1 alone has gone back in time, the erasures of before are applied and large orders open again", async () => {
  const key = await addBuyer("travelled");
  const placed = large("left-behind");
  const [{ order }, gone] = [await deliver(placed), await deliver(large("no-snapshot"))];
  const tables = [
    "orders",
    "deliveries",
    "delivery_bodies",
    "changes",
    "registrations",
    "tombstones",
    "tokens",
    "trash",
  ];
  const run = (statements) => p.db.batch(statements.map((text) => p.db.prepare(text)));
  await run(tables.map((name) => `CREATE TABLE _then_${name} AS SELECT * FROM ${name}`));
  const replaced = (await objectKeys()).filter((each) => each.includes(order) || each.includes(gone.order));
  await deliver(shipped(placed));
  const [, lost] = await feed(`&order=${order}`);
  await p.objects.delete(replaced);
  await p.api("DELETE", "/orders?reference=travelled");

  const erasures = await backUp("--erasures-only");
  await run(
    tables.flatMap((name) => [
      `DELETE FROM ${name}`,
      `INSERT INTO ${name} SELECT * FROM _then_${name}`,
      `DROP TABLE _then_${name}`,
    ]),
  );
  expect(await waybill(["restore", erasures])).toMatchObject({
    code: 1,
    json: { erased: 1, advanced: 1, stranded_keys: [gone.order] },
  });

  expect(await tracesOf("travelled", key)).toEqual([]);
  const lacking = await waybill(["backup", join(temporaryFolder(), "saved")]);
  expect(lacking).toMatchObject({ code: 1, json: { missing_objects: [expect.stringContaining(gone.order)] } });
  await p.api("DELETE", `/orders/${gone.order}`);

  await deliver(withEvent(shipped(placed), { type: "delivered", tracking_number: "T-1" }));
  const last = (await feed(`&order=${order}`)).at(-1);
  expect([last.type, last.id === lost.id]).toEqual(["fulfillment.delivered", false]);
});

test("an interrupted restore keeps Waybill closed, loses no webhook, and is finished by running it again", async () => {
  const placed = newOrder({ id: "meanwhile" });
  const { order } = await deliver(placed);
  const [folder, other] = [await backUp(), await backUp()];
  const stranger = await startMerchant();
  onTestFinished(() => stranger.close());

  before([/"table":"changes"/, () => command.interrupt()]);
  const command = beginWaybill(["restore", folder, "--replace"], accessTo(p));
  expect([await command.exited, command.printed.stderr]).toEqual([
    1,
    expect.stringContaining("Run this command again"),
  ]);

  expect((await p.request("GET", "/changes")).json).toEqual({
    code: "unavailable",
    content: expect.stringContaining("waybill restore"),
  });
  expect((await p.post(await stranger.sign(p.webhookUrl, newOrder()))).status).toBe(503);
  expect((await p.post(await sign(shipped(placed)))).status).toBe(200);
  await eventually(() => expect(p.logs.join()).toContain('"outage":"restoring"'));
  await p.tick();
  expect(await select("SELECT * FROM changes")).toEqual([]);
  expect((await waybill(["restore", other])).json.content).toContain("is unfinished");

  await succeeding(["restore", folder]);
  await eventually(async () =>
    expect((await feed(`&order=${order}`)).map(({ data }) => data.sequence)).toEqual([1, 2, 3]),
  );
});

test("a backup from an earlier schema is taken, and one from a later is refused", async () => {
  const earlier = await backUp();
  await p.db.exec("ALTER TABLE merchants ADD COLUMN novelty INTEGER NOT NULL DEFAULT 7");
  await select("INSERT INTO d1_migrations (name) VALUES ('9999_later.sql')");
  await restore(earlier);
  expect(await select("SELECT DISTINCT novelty FROM merchants")).toEqual([{ novelty: 7 }]);

  const refused = await waybill(["restore", await backUp(), "--replace", "--without-key"], spare);
  expect(refused).toMatchObject({ code: 1, json: { content: expect.stringContaining("9999_later.sql") } });
  expect((await spare.api("GET", "/orders")).data).not.toEqual([]);
});

test("a backup that is not whole says so, and changes nothing", async () => {
  const whole = await backUp();
  const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path)));
  for (const [file, damage, cause] of [
    ["manifest.json", rmSync, "has no manifest.json"],
    ["manifest.json", (path) => truncateSync(path, 40), "changed or cut short"],
    ["manifest.json", edit((text) => `${text}`.replace(/"records": \d+/, '"records": 1')), "changed or cut short"],
    ["manifest.json", edit((text) => `${text}`.replace('"format": 1', '"format": 2')), "later waybill"],
    ["records.jsonl.gz", rmSync, "cannot be read"],
    ["records.jsonl.gz", (path) => truncateSync(path, 100), "has 100 bytes"],
    ["records.jsonl.gz", edit((bytes) => bytes.with(50, bytes[50] ^ 1)), "checksum"],
  ]) {
    const copy = temporaryFolder();
    cpSync(whole, copy, { recursive: true });
    damage(join(copy, file));
    expect(await waybill(["restore", copy, "--replace"])).toMatchObject({
      code: 1,
      json: { content: expect.stringContaining(cause) },
    });
  }
  expect((await runWaybill(["restore", whole, "--check"])).stdout).toContain("is whole");
  expect((await waybill(["backup", whole])).json.code).toBe("folder_not_empty");
  expect((await p.api("GET", "/orders")).data).not.toEqual([]);
});

test("a backup that cannot finish leaves nothing, and needs the admin scope", async () => {
  const folder = temporaryFolder();
  expect((await waybill(["backup", folder, "--token", p.readToken])).json.content).toContain("scope admin");
  before([reading("tombstones"), () => select("INSERT INTO d1_migrations (name) VALUES ('9998_meanwhile.sql')")]);
  expect((await waybill(["backup", folder])).json.code).toBe("source_changed");
  expect(readdirSync(folder)).toEqual([]);
});
