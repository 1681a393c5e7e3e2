import { env } from "cloudflare:workers";
import { beforeEach, expect, test } from "vitest";
import { runCommand } from "../../../consumer/src/commands/index.ts";
import { DAY, event, keyOf, MERCHANT, order, select, startConsumer } from "../../../consumer/src/consumer.fixture.ts";
import app from "../index.ts";
import { NEEDS } from "./scopes.ts";

const ADMIN = "the-admin-token-of-this-test";
const READER = "the-read-token-of-this-test";
let consumer: Awaited<ReturnType<typeof startConsumer>>, bindings: object;

beforeEach(async () => {
  consumer = await startConsumer();
  const CONSUMER = { run: (name, ...input) => runCommand(consumer.env, name, input, consumer.world) };
  bindings = { DB: env.DB, OBJECTS: env.OBJECTS, CONSUMER, WAYBILL_ADMIN_TOKEN: ADMIN, WAYBILL_READ_TOKEN: READER };
});

async function api(method, path, body, token = ADMIN) {
  const init = { method, body: body && JSON.stringify(body), headers: { authorization: `Bearer ${token}` } };
  const response = await app.request(`/api/v1${path}`, init, bindings);
  return { status: response.status, ...(await response.json()) };
}

const makeToken = (scopes, more) => api("POST", "/tokens", { name: scopes.join(), scopes, ...more });

async function mcp(token, method, params) {
  const headers = {
    authorization: `Bearer ${token}`,
    accept: "application/json, text/event-stream",
    "content-type": "application/json",
  };
  const response = await app.request(
    "/mcp",
    { method: "POST", headers, body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }) },
    bindings,
  );
  return { status: response.status, ...JSON.parse(/\{.*\}/s.exec(await response.text())[0]).result };
}

/** The session's cookie, or none if the token may not sign in. */
async function signIn(token) {
  const response = await app.request("/sign-in", { method: "POST", body: new URLSearchParams({ token }) }, bindings);
  return response.headers.get("set-cookie")?.split(";")[0] ?? "";
}

const ROUTES = [
  ...new Set(
    app.routes
      .filter(({ method, path }) => method !== "ALL" || path === "/mcp")
      .map(({ method, path }) => `${method} ${path}`),
  ),
];

test("every route states its scope, and every stated route exists", () => {
  expect([...NEEDS.keys()].sort()).toEqual(ROUTES.toSorted());
});

/** The docs' rules, written apart from the table that enforces them. */
function isAllowed(scope, method, path) {
  const isApi = path.startsWith("/api/");
  if (scope === "admin" || /healthz|sign-in|assets/.test(path) || (scope !== "none" && path.endsWith("openapi.json")))
    return true;
  if (scope === "register") return method === "POST" && path === "/api/v1/registrations";
  if (scope === "orders") return path === "/mcp" || (isApi && method === "GET" && /v1\/(orders|changes)/.test(path));
  const onlyReads = method === "GET" || /(query|query\/csv|sign-out|mcp)$/.test(path);
  return scope === "read" && onlyReads && !/\/(tokens|backup)/.test(path);
}

test.each(["none", "register", "orders", "read", "admin"])(
  "the scope %s opens its own routes and pages, and no others",
  async (scope) => {
    const { token } = scope === "none" ? { token: "no-such-token" } : await makeToken([scope]);
    const headers = { authorization: `Bearer ${token}`, cookie: `${await signIn(token)}; waybill_csrf=known` };
    const opened = [];
    for (const route of ROUTES.filter((each) => each !== "POST /sign-in")) {
      const [method, path] = route.replace("ALL", "POST").split(" ");
      const body = method === "GET" ? undefined : /^\/(api|mcp)/.test(path) ? "{}" : "csrf=known";
      const response = await app.request(path.replace(/:\w+/g, "none.example"), { method, headers, body }, bindings);
      const isSentAway =
        response.headers.get("location")?.startsWith("/sign-in") &&
        !(path === "/sign-out" && response.headers.has("set-cookie"));
      opened.push([route, ![401, 403].includes(response.status) && !isSentAway, isAllowed(scope, method, path)]);
    }
    expect(opened.filter(([, is, should]) => is !== should)).toEqual([]);
    expect(opened.length).toBeGreaterThan(70);
  },
);

async function twoBuyers() {
  for (const id of ["1", "2"]) {
    await consumer.run("register", { merchant: MERCHANT, order_id: id, reference: `buyer-${id}` });
    await consumer.deliver(order({ id, label: `#10${id}`, events: [event(1, "shipped")] }));
  }
  await consumer.deliver(order({ id: "3" }));
  return (await makeToken(["orders"], { reference: "buyer-1" })).token;
}

test("a buyer's token finds that buyer's orders and changes, and any other is not found", async () => {
  const token = await twoBuyers();
  const get = (path) => api("GET", path, undefined, token);
  const keysIn = async (path) => [...new Set((await get(path)).data.map((each) => each.key ?? each.data.order.key))];
  for (const path of [
    "/orders",
    "/orders?q=PARCEL-A",
    "/orders?reference=buyer-1",
    "/changes",
    `/changes?order=${keyOf("1")}`,
  ]) {
    expect(await keysIn(path), path).toEqual([keyOf("1")]);
  }
  expect([await keysIn("/orders?q=%23102"), await keysIn("/orders?order_id=3")]).toEqual([[], []]);
  for (const path of [
    `/orders/${keyOf("2")}`,
    `/orders/${keyOf("3")}`,
    "/orders?reference=buyer-2",
    "/changes?reference=buyer-2",
    `/changes?order=${keyOf("2")}`,
  ]) {
    expect((await get(path)).code, path).toBe("not_found");
  }
});

test("every MCP tool is held to the token's buyer, and is shut to a token that only registers", async () => {
  const token = await twoBuyers();
  const registering = (await makeToken(["register"])).token;
  const { tools } = await mcp(token, "tools/list");
  expect(tools.length).toBeGreaterThan(2);
  for (const { name, inputSchema } of tools) {
    const call = (bearer, id, more) =>
      mcp(bearer, "tools/call", {
        name,
        arguments: { ["id" in inputSchema.properties ? "id" : "order_id"]: id, ...more },
      });
    expect(JSON.stringify(await call(token, "1")), name).toContain("#101");
    expect(JSON.stringify(await call(READER, "2")), name).toContain("#102");
    for (const attempt of [["2"], [keyOf("2")], ["2", { reference: "buyer-2" }]]) {
      expect(JSON.stringify(await call(token, ...attempt)), name).not.toContain("#102");
    }
    expect((await call(registering, "1")).status).toBe(403);
  }
});

test("a token stops at once when it is revoked or expires, and so do its sessions", async () => {
  const [revoked, expiring] = [
    await makeToken(["read"]),
    await makeToken(["read"], { expires_at: new Date(Date.now() + 60_000).toISOString() }),
  ];
  const cookies = [await signIn(revoked.token), await signIn(expiring.token)];
  const statuses = () =>
    Promise.all([
      ...[revoked, expiring].map(async ({ token }) => (await api("GET", "/orders", undefined, token)).status),
      ...cookies.map(async (cookie) => (await app.request("/orders", { headers: { cookie } }, bindings)).status),
    ]);
  expect(await statuses()).toEqual([200, 200, 200, 200]);
  await api("DELETE", `/tokens/${revoked.id}`);
  expect(await statuses()).toEqual([401, 200, 303, 200]);
  await select("UPDATE tokens SET expires_at = ? WHERE id = ?", Date.now() - 1, expiring.id);
  expect(await statuses()).toEqual([401, 401, 303, 303]);
  expect((await api("GET", "/tokens")).data.map(({ state }) => state).sort()).toEqual(["expired", "revoked"]);

  consumer.skip(31 * DAY);
  await consumer.sweep();
  expect([await select("SELECT * FROM tokens"), await select("SELECT * FROM withheld")]).toEqual([[], []]);
});

test("only a token's hash is kept, out of the console's reach, and its id alone opens nothing", async () => {
  const { id, token } = await makeToken(["admin"]);
  const stored = JSON.stringify([
    await select("SELECT * FROM tokens"),
    await select("SELECT * FROM withheld"),
    await select("SELECT * FROM audit"),
  ]);
  expect(stored).not.toContain(token.slice(-64));
  expect((await api("POST", "/query", { sql: "SELECT * FROM withheld" })).status).toBe(400);
  expect((await api("GET", "/orders", undefined, `wb_${id}_${"0".repeat(64)}`)).status).toBe(401);
});

test.each([
  [{ scopes: ["read"], reference: "buyer-1" }, /scopes/],
  [{ scopes: ["orders"], reference: "" }, /reference/],
  [{ scopes: [] }, /scopes/],
  [{ scopes: ["write"] }, /scopes/],
  [{ scopes: ["read"], expires_at: "2020-01-01T00:00:00Z" }, /future/],
])("a token of %j is refused by name", async (input, cause) => {
  expect(await api("POST", "/tokens", { name: "x", ...input })).toMatchObject({
    status: 400,
    content: expect.stringMatching(cause),
  });
});

test("the audit trail says who did what to which id, and names no buyer", async () => {
  const buyer = await twoBuyers();
  const { id, token } = await makeToken(["admin"], { name: "On call" });
  const subscription = await api(
    "POST",
    "/subscriptions",
    { channel: "webhook", url: "https://hooks.example/a" },
    token,
  );
  await api("POST", "/registrations", { merchant: MERCHANT, order_id: "4" }, token);
  await api("POST", "/merchants", { profile: MERCHANT, blocked: true }, token);
  await api("DELETE", `/orders/${keyOf("2")}`, undefined, token);
  await api("DELETE", "/orders/ord_none", undefined, token);
  await api("DELETE", "/orders?reference=buyer-1", undefined, token);

  const { data } = await api("GET", `/audit?actor=${id}`, undefined, READER);
  expect(data.map(({ actor_name, action, subject, detail }) => [actor_name, action, subject, detail])).toEqual([
    ["On call", "buyer.erase", null, "1 order"],
    ["On call", "order.erase", keyOf("2"), null],
    ["On call", "merchant.save", MERCHANT, "blocked=true"],
    ["On call", "subscription.create", subscription.id, "webhook"],
  ]);
  expect((await api("GET", `/audit?until=${data.at(-1).at}`)).data.map(({ action }) => action)).toEqual([
    "token.create",
    "token.create",
  ]);
  expect(JSON.stringify([await select("SELECT * FROM audit"), await select("SELECT * FROM tokens")])).not.toContain(
    "buyer-1",
  );
  expect((await api("GET", "/orders", undefined, buyer)).status).toBe(401);

  consumer.skip(401 * DAY);
  await consumer.sweep();
  expect((await api("GET", "/audit")).data).toEqual([]);
});

test("a webhook URL's query is sent, and shown only to an admin, also where it was stored in the open", async () => {
  const url = "https://hooks.example/a?key=in-the-query";
  const made = await api("POST", "/subscriptions", { channel: "webhook", url });
  const old = await api("POST", "/subscriptions", { channel: "webhook", url: "https://hooks.example/b" });
  await select("UPDATE subscriptions SET target = ? WHERE id = ?", url, old.id);
  await consumer.sweep();
  consumer.skip(DAY);
  await consumer.sweep();

  const page = await app.request(`/subscriptions/${made.id}`, { headers: { cookie: await signIn(READER) } }, bindings);
  const seen = [
    await api("POST", "/query", { sql: "SELECT * FROM subscriptions" }),
    await api("GET", "/subscriptions", undefined, READER),
    await api("GET", `/subscriptions/${made.id}`, undefined, READER),
    await page.text(),
  ].map((each) => JSON.stringify(each));
  expect(seen.map((text) => [text.includes("hooks.example/a"), text.includes("in-the-query")])).toEqual(
    Array(4).fill([true, false]),
  );
  expect((await api("GET", "/subscriptions")).data.map((each) => each.url)).toEqual([url, url]);

  await consumer.deliver(order());
  await consumer.send();
  expect(consumer.requests.map((request) => request.url)).toEqual([url, url]);
});
