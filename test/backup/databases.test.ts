import { readdirSync } from "node:fs";
import { join } from "node:path";
import { newOrder, startMerchant, withEvent } from "@waybill/cli";
import { bindingOf } from "@waybill/contracts";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { beginWaybill, runWaybill, temporaryFolder } from "../cli/waybill.fixture.ts";
import { eventually, startPipeline } from "../support/pipeline.ts";
import { before, reading } from "./requests.fixture.ts";

const [p, merchant] = await Promise.all([
  startPipeline({ cron: "manual", settings: { WAYBILL_DATABASES: "3" } }),
  startMerchant(),
]);
afterAll(() => Promise.all([p.stop(), merchant.close()]));
afterEach(() => vi.restoreAllMocks());

const access = { WAYBILL_URL: p.dashboard, WAYBILL_TOKEN: p.adminToken };
const waybill = (...args) => runWaybill([...args, "--json"], access);
const databases = await Promise.all([0, 1, 2].map((n) => p.miniflare.getD1Database(bindingOf(n), "waybill-consumer")));
const idsInEach = () =>
  Promise.all(databases.map(async (db) => (await db.prepare("SELECT order_id FROM orders ORDER BY 1").raw()).flat()));

const sign = (order) => merchant.sign(p.webhookUrl, order);
const shipped = (order) => withEvent(order, { type: "shipped", tracking_number: "T-1" });
async function deliverTo(database, order) {
  await p.db.prepare("UPDATE databases SET has_room = (number = ?)").bind(database).run();
  return p.deliver(await sign(order));
}

test("a backup is void if a database is opened meanwhile", async () => {
  await p.tick();
  await p.db.exec("DELETE FROM databases WHERE number = 2");
  const folder = temporaryFolder();
  before([reading("tombstones"), () => p.tick()]);
  expect([(await waybill("backup", folder)).json.code, readdirSync(folder)]).toEqual(["source_changed", []]);
});

test("several databases are saved and restored under traffic, past an interruption and an erasure", async () => {
  await p.api("POST", "/merchants", { profile: merchant.profile });
  const [a, b, erased, born] = ["a", "b", "erased", "born"].map((id) => newOrder({ id }));
  const keys = [];
  for (const [database, order] of [a, b, erased].entries()) keys.push((await deliverTo(database, order)).order_key);
  before(
    [reading("registrations"), () => deliverTo(2, born).then(() => deliverTo(0, shipped(b)))],
    [/"database":1,"tables":\[\{"table":"changes"/, () => command.interrupt()],
  );
  const folder = join(temporaryFolder(), "saved");
  expect(await waybill("backup", folder)).toMatchObject({ code: 0, json: { databases: 3, rows: { orders: 3 } } });
  await p.api("DELETE", `/orders/${keys[2]}`);
  await deliverTo(1, newOrder({ id: "lost" }));

  const command = beginWaybill(["restore", folder, "--replace"], access);
  expect(await command.exited).toBe(1);
  expect((await p.post(await sign(shipped(a)))).status).toBe(200);
  await eventually(() => expect(p.logs.join()).toContain('"outage":"restoring"'));
  expect(await waybill("restore", folder)).toMatchObject({ code: 0, json: { erased: 1, replayed: 2 } });

  await p.tick();
  await eventually(async () => {
    const { data } = await p.api("GET", "/changes");
    const sequencesOf = (id) => data.filter((change) => change.data.order.id === id).map(({ data }) => data.sequence);
    expect(["a", "b", "born"].map(sequencesOf)).toEqual([[1, 2, 3], [1, 2, 3], [1]]);
  });
  expect((await deliverTo(1, shipped(erased))).outcome).toBe("erased");
  expect((await deliverTo(1, shipped(born))).outcome).toBe("applied");
  expect(await idsInEach()).toEqual([["a"], ["b"], ["born"]]);
});
