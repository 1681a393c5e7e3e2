import { env } from "cloudflare:workers";
import { notificationIdOf } from "@waybill/contracts";
import { beforeAll, describe, expect, test } from "vitest";
import { runCommand } from "../../workers/consumer/src/commands/index.ts";
import { event, keyOf, MERCHANT, order, select } from "../../workers/consumer/src/consumer.fixture.ts";
import { startSeveral } from "../../workers/consumer/src/databases/databases.fixture.ts";
import app from "../../workers/dashboard/src/index.ts";

const DATABASES = 64;
const EACH = 3;
const TOKEN = "a-token-of-some-length";
const idOf = (database, n) => `${database}.${n}`;
const ALL_IDS = Array.from({ length: DATABASES * EACH }, (_, n) => idOf(n % DATABASES, Math.floor(n / DATABASES)));

const consumer = await startSeveral(DATABASES, { WAYBILL_ADMIN_TOKEN: TOKEN });
const { id: subscription } = await consumer.subscribe();
let cookie = "";

/** One invocation, held to Cloudflare's limits: 1,000 queries, each counted even inside a batch, and six connections. */
async function withinLimits(work) {
  const usual = consumer.around;
  const used = { queries: 0, open: 0, mostOpen: 0 };
  consumer.around = async (call, proceed) => {
    used.queries += call.statements?.length ?? 0;
    used.mostOpen = Math.max(used.mostOpen, ++used.open);
    return usual(call, proceed).finally(() => used.open--);
  };
  const result = await work().finally(() => {
    consumer.around = usual;
  });
  expect(used.queries).toBeLessThanOrEqual(1000);
  return { ...used, result };
}

function request(path, init = {}) {
  const bindings = {
    ...consumer.env,
    CONSUMER: { run: (name, ...input) => runCommand(consumer.env, name, input, consumer.world) },
  };
  const headers = { authorization: `Bearer ${TOKEN}`, cookie, "content-type": "application/json", ...init.headers };
  return app.request(path, { ...init, headers }, bindings);
}

async function api(path, init) {
  const { result } = await withinLimits(() => request(`/api/v1${path}`, init));
  return { status: result.status, ...(await result.json()) };
}

async function everyPage(path) {
  const items = [];
  for (let page = await api(path); ; page = await api(`${path}&after=${page.next}`)) {
    expect(page.status).toBe(200);
    items.push(...page.data);
    if (!page.next || (path.startsWith("/changes") && page.data.length === 0)) return items;
  }
}

beforeAll(async () => {
  for (let database = 0; database < DATABASES; database++) {
    await consumer.registerIn(database, {
      checkout_id: `c${database}`,
      reference: `buyer-${database % 2}`,
      buyer: { email: "a@mail.example" },
    });
  }
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" });
  const waiting = [];
  for (const id of ALL_IDS) {
    const snapshot = order({
      id,
      label: `N${id}`,
      checkout_id: `c${id.split(".")[0]}`,
      events: [event(1, "shipped", { tracking_number: `T-${id}` })],
    });
    waiting.push(await consumer.message(snapshot, { warnings: [{ code: "a_warning", content: id }] }));
  }
  while (waiting.length > 0) {
    const batch = waiting.splice(0, 100);
    const { result } = await withinLimits(() => consumer.receive("deliveries", batch));
    expect(result.filter((verdict) => verdict !== "ack" && verdict !== 0)).toEqual([]);
    waiting.push(...batch.filter((_, index) => result[index] === 0));
  }
  const signIn = await app.request(
    "/sign-in",
    { method: "POST", body: new URLSearchParams({ token: TOKEN }) },
    consumer.env,
  );
  cookie = signIn.headers.get("set-cookie").split(";")[0];
});

test("the orders are spread over all 64", async () => {
  expect(await select("SELECT count(*) AS orders FROM orders")).toEqual(Array(DATABASES).fill({ orders: EACH }));
});

test.each(["/orders", "/orders?q=a@mail.example", "/deliveries", "/notifications", "/merchants", "/"])(
  "the page %s stays inside a Worker's limits",
  async (path) => {
    const { result, mostOpen } = await withinLimits(() => request(path));
    expect(result.status).toBe(200);
    // The overview asks four things at once, and the runtime queues what is over six.
    expect(mostOpen).toBeLessThanOrEqual(path === "/" ? 25 : 7);
  },
);

test("so does the cron, with a round for each of the others on the queue", async () => {
  await withinLimits(consumer.cron);
  expect(consumer.queues.CHORES.splice(0).filter(({ body }) => !body.chore)).toHaveLength(DATABASES - 1);
});

test.each([
  ["/orders?limit=50", ({ order_id }) => order_id, ALL_IDS.length],
  ["/orders?limit=500", ({ order_id }) => order_id, ALL_IDS.length],
  ["/orders?reference=buyer-1&limit=50", ({ order_id }) => order_id, ALL_IDS.length / 2],
  ["/orders?q=a@mail.example&limit=100", ({ order_id }) => order_id, ALL_IDS.length],
  ["/orders?q=t-1&limit=2", ({ order_id }) => order_id, 11 * EACH],
  ["/orders?q=apron&reference=buyer-0&limit=50", ({ order_id }) => order_id, ALL_IDS.length / 2],
  ["/deliveries?limit=70", ({ id }) => id, ALL_IDS.length],
  ["/registrations?limit=30", ({ id }) => id, DATABASES],
  ["/notifications?limit=150", ({ id }) => id, 2 * ALL_IDS.length],
  ["/changes?limit=150", ({ id }) => id, 2 * ALL_IDS.length],
])("paging through %s gives each once", async (path, identify, count) => {
  const ids = (await everyPage(path)).map(identify);
  expect([ids.length, new Set(ids).size]).toEqual([count, count]);
});

test("lists are newest first across databases, and the feed keeps each order in sequence", async () => {
  for (const [path, time] of [
    ["/orders", "created_at"],
    ["/deliveries", "processed_at"],
  ]) {
    const times = (await everyPage(`${path}?limit=100`)).map((item) => Date.parse(item[time]));
    expect(times).toEqual(times.toSorted((a, b) => b - a));
  }
  const byOrder = Map.groupBy(await everyPage("/changes?limit=129"), ({ data }) => data.order.key);
  expect(new Set([...byOrder.values()].map((changes) => changes.map(({ data }) => data.sequence).join()))).toEqual(
    new Set(["1,2"]),
  );
});

test("a whole term in one database is no prefix in another", async () => {
  await consumer.deliverTo(9, { id: "whole", label: "N12" });
  expect((await api("/orders?q=n12")).data.map(({ order_id }) => order_id)).toEqual(["whole"]);
});

test("a feed cursor from before the growth means the main database, and misses nothing in the others", async () => {
  const [{ position }] = await env.DB.prepare("SELECT max(position) AS position FROM changes")
    .all()
    .then(({ results }) => results);
  const released = btoa(encodeURIComponent(JSON.stringify(["changes", [position]]))).replace(/=+$/, "");
  const { data } = await api(`/changes?limit=500&after=${released}`);
  const ids = new Set(data.map(({ data }) => data.order.id));
  expect(ALL_IDS.filter((id) => !ids.has(id))).toEqual(["0.0", "0.1", "0.2"]);
});

test("a reader from now gets what any database records next", async () => {
  const { next } = await api("/changes?from=now");
  await consumer.deliverTo(40, { id: "next" });
  expect((await api(`/changes?after=${next}`)).data.map(({ data }) => data.order.id)).toEqual(["next"]);
});

test("a notification's id names its database", async () => {
  const [listed] = (await api(`/notifications?order=${keyOf("7.0")}`)).data;
  expect(listed.id).toMatch(/^ntf_\w{32}_\d+_7$/);
  expect(await api(`/notifications/${listed.id}/retry`, { method: "POST" })).toMatchObject({
    id: listed.id,
    order_key: keyOf("7.0"),
  });
  expect((await request(`/notifications/${listed.id}`)).status).toBe(200);
  expect((await api(`/notifications/${notificationIdOf(subscription, 1, 99)}`)).status).toBe(404);
});

test("counts are of the whole", async () => {
  const [merchant] = (await api("/merchants")).data;
  expect(merchant.health.webhooks).toBe(10);
  expect(merchant.deviations).toMatchObject([{ code: "a_warning", count: ALL_IDS.length }]);
  const applied = (await select("SELECT id FROM deliveries WHERE outcome = 'applied'")).length;
  expect(await (await request("/api/v1/metrics")).text()).toContain(
    `waybill_deliveries_total{outcome="applied"} ${applied}\n`,
  );
});

test("a token for one buyer opens that buyer's orders in every database, and no other's", async () => {
  const body = JSON.stringify({ name: "agent", scopes: ["orders"], reference: "buyer-1" });
  const headers = { authorization: `Bearer ${(await api("/tokens", { method: "POST", body })).token}` };
  expect((await api("/orders?limit=500", { headers })).data).toHaveLength(ALL_IDS.length / 2);
  const statuses = [];
  for (const key of [keyOf("33.0"), keyOf("34.0")]) {
    statuses.push(
      (await request(`/api/v1/orders/${key}`, { headers })).status,
      (await api(`/changes?order=${key}`, { headers })).status,
    );
  }
  expect(statuses).toEqual([200, 200, 404, 404]);
});

describe("with one of them down", () => {
  beforeAll(() => consumer.takeDown(5));

  test.each([
    "/orders",
    "/orders?q=N6.0",
    "/changes",
    "/deliveries",
    "/deliveries/dlv_unknown",
    "/notifications",
    "/registrations",
    `/orders/${keyOf("5.0")}`,
  ])("%s fails and says why, rather than give a part", async (path) => {
    expect(await api(path)).toEqual({
      status: 503,
      code: "unavailable",
      content: expect.stringContaining("needs database 5"),
    });
  });

  test("the overview and /databases say which, and the metrics give no part", async () => {
    const page = await (await request("/")).text();
    expect(page).toMatch(/needs database 5.*Database 5.*does not answer/s);
    expect(page).not.toContain("Notifications delivered");
    expect((await api("/databases")).data.filter(({ state }) => state !== "up")).toMatchObject([
      { number: 5, state: "down" },
    ]);
    const samples = (await (await request("/api/v1/metrics")).text()).match(/^waybill_.*/gm);
    expect(samples.filter((line) => !/^waybill_database_(up\S+ 1$|used_bytes)/.test(line))).toEqual([
      'waybill_database_up{database="5"} 0',
    ]);
    expect(samples).toContain('waybill_database_up{database="6"} 1');
  });

  test("another's order can be read in every way", async () => {
    const key = keyOf("6.0");
    const [{ id }] = (await api(`/deliveries?order=${key}`)).data;
    const paths = [
      `/orders/${key}`,
      `/api/v1/orders/${key}`,
      `/api/v1/changes?order=${key}`,
      `/api/v1/deliveries/${id}/body`,
      `/deliveries/${id}`,
      "/api/v1/orders?merchant=linen.example&order_id=6.0",
    ];
    for (const path of paths) expect((await request(path)).status, path).toBe(200);
  });
});

test("the overview and the metrics count no database twice when a binding is to another", async () => {
  const whole = consumer.env;
  consumer.env = { ...whole, DB_7: whole.DB_8 };
  const [page, metrics] = [await (await request("/")).text(), await (await request("/api/v1/metrics")).text()];
  consumer.env = whole;
  expect(page).toMatch(/need database 7.*DB_7 is to another database/s);
  expect(page).not.toContain("Notifications delivered");
  expect(metrics).toContain('waybill_database_up{database="7"} 0');
  expect(metrics).not.toContain("waybill_deliveries_total");
});

test("a dashboard that lacks a binding says which, and shows nothing", async () => {
  const whole = consumer.env;
  consumer.env = { ...whole, DB_63: undefined };
  const answers = [await api("/orders"), await (await request("/healthz")).json()];
  consumer.env = whole;
  for (const { content } of answers) expect(content).toContain("the binding DB_63 is missing");
});
