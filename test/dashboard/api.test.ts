import { newOrder, withAdjustment, withEvent } from "@waybill/cli";
import { DAY_MS } from "@waybill/contracts";
import { STARTER_QUERIES } from "@waybill/store";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Json } from "../support/client.ts";
import { eventually, type Pipeline, startPipeline } from "../support/pipeline.ts";
import { exampleHosts, openShop, orderBook, type Shop } from "./shops.fixture.ts";

const CHECKOUT_KEY = "5ecret0f7hereceipt";
const daysAgo = (days) => new Date(Date.now() - days * DAY_MS).toISOString();

let p: Pipeline, shop: Shop, subscription: Json, delivery: Json, description: Json;

beforeAll(async () => {
  p = await startPipeline({ outbound: exampleHosts, settings: { WAYBILL_RETRY_SCHEDULE: "3600" } });
  shop = await openShop(p, "tea.example", { aliases: ["www.tea.example"] });
  subscription = await p.api("POST", "/subscriptions", { channel: "webhook", url: "https://agent.example/hooks/200" });
  const checkoutId = `checkout-1?key=${CHECKOUT_KEY}`;
  await p.api("POST", "/registrations", { merchant: shop.domain, checkout_id: checkoutId, reference: "buyer-1" });
  let order = newOrder({ id: "1042", label: "#A-17", checkoutId });
  order = withEvent(order, { type: "shipped", carrier: "Post", tracking_number: "1Z999", occurred_at: daysAgo(5) });
  order = withAdjustment(withEvent(order, { type: "delivered", occurred_at: daysAgo(3) }), { amount: -1050 });
  delivery = await shop.deliver(order, { components: ["@method", "@target-uri", "content-digest"] });
  await shop.deliver(
    withEvent(newOrder({ id: "1043" }), { type: "shipped", tracking_number: "1Z000", occurred_at: daysAgo(6) }),
  );
  await shop.send(newOrder(), { components: ["@method"] });
  await p.settle();
  description = await p.api("GET", "/openapi.json");
});
afterAll(() => p?.stop());

const outcome = ({ status, json }) => [status, json?.code];
const operations = () =>
  Object.entries(description.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method.toUpperCase(), path.replace(/\{\w+\}/, "x")]),
  );

describe("access", () => {
  test("no route answers without a token", async () => {
    expect(operations().length).toBeGreaterThan(25);
    for (const [method, path] of [...operations(), ["GET", "/openapi.json"], ["GET", "/unknown"]]) {
      expect(outcome(await p.request(method, path, undefined, {})), path).toEqual([401, "unauthorized"]);
    }
  });

  test("nor with nearly the token", async () => {
    const token = p.adminToken;
    for (const authorization of [
      "Bearer",
      "Bearer undefined",
      token,
      `Basic ${token}`,
      `Bearer ${token}x`,
      `Bearer ${token.slice(0, -1)}`,
    ]) {
      const reply = await p.request("GET", "/orders", undefined, { authorization });
      expect([reply.status, reply.headers.get("www-authenticate")]).toEqual([401, 'Bearer realm="waybill"']);
    }
  });

  test("a wrong token is told apart from a missing one", async () => {
    const contentFor = async (headers) => (await p.request("GET", "/orders", undefined, headers)).json.content;
    expect(await contentFor({})).toContain("Send `Authorization: Bearer`");
    expect(await contentFor({ authorization: "Bearer wrong" })).toContain("The token is not");
  });

  test("the read token may read and query, and nothing else", async () => {
    for (const [method, path] of operations()) {
      const { status } = await p.request(method, path, undefined, { authorization: `bearer ${p.readToken}` });
      expect(status === 403, `${method} ${path}`).toBe(method === "GET" ? path === "/tokens" : path !== "/query");
      expect(status).not.toBe(401);
    }
  });
});

describe("errors", () => {
  test.each([
    ["/orders?limit=501", /limit/],
    ["/orders?limit=0", /limit/],
    ["/orders?limit=1.5", /limit/],
    ["/orders?limit=x", /limit/],
    ["/orders?after=%25%25", /after/],
    ["/changes?after=WzFd", /after/],
    ["/orders?status=lost", /status/],
    ["/orders?reference=", /reference/],
    ["/orders?refrence=buyer-1", /refrence/],
    ["/orders?merchant=a%20b", /merchant/],
    ["/deliveries?outcome=fine", /outcome/],
    ["/notifications?state=sent", /state/],
    ["/registrations?order_id=1", /merchant/],
  ])("GET %s names the parameter", async (path, named) => {
    const reply = await p.request("GET", path);
    expect([...outcome(reply), reply.json.content]).toEqual([400, "invalid_request", expect.stringMatching(named)]);
  });

  const postText = (path, body) =>
    fetch(`${p.dashboard}/api/v1${path}`, {
      method: "POST",
      headers: { authorization: `Bearer ${p.adminToken}` },
      body,
    });

  test.each(["{", "", "null", "[]", '{"profile":1}', '{"profile":"a.example","block":true}', "[".repeat(100)])(
    "the body %j is invalid_request",
    async (body) => {
      const response = await postText("/merchants", body);
      expect([response.status, await response.json()]).toEqual([
        400,
        { code: "invalid_request", content: expect.any(String) },
      ]);
    },
  );

  test("a body past 4 MiB is refused", async () => {
    // An early refusal can close the socket mid-upload.
    const reply = await eventually(() => p.request("POST", "/query", { sql: " ".repeat(4.3e6) }));
    expect(outcome(reply)).toEqual([413, "payload_too_large"]);
  });

  test("a numeric id above 2^53 keeps its digits", async () => {
    const response = await postText("/registrations", '{"merchant":"big.example","order_id":9007199254740993}');
    expect(await response.json()).toMatchObject({ order_id: "9007199254740993" });
  });

  test.each([
    "GET /unknown",
    "PUT /orders",
    "GET /orders/x",
    "DELETE /orders/x",
    "GET /deliveries/x",
    "GET /deliveries/x/body",
    "POST /deliveries/x/replay",
    "GET /subscriptions/x",
    "DELETE /subscriptions/x",
    "POST /subscriptions/x/test",
    "GET /notifications/x",
    "POST /notifications/x/retry",
    "GET /merchants/nobody.example/keys",
    "GET /orders/%E0%A4%A",
  ])("%s is not_found", async (request) => {
    expect(outcome(await p.request(...request.split(" ")))).toEqual([404, "not_found"]);
  });
});

describe("records", () => {
  test("every answer fits the published description", async () => {
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    const notification = (await p.api("GET", "/notifications")).data[0];
    await eventually(async () => expect((await p.api("GET", "/refusals")).data).toHaveLength(1));
    const lists = [
      "merchants",
      "refusals",
      "registrations",
      "orders",
      "changes",
      "deliveries",
      "subscriptions",
      "notifications",
    ];
    for (const [route, id] of [
      ...lists.map((list) => [`/${list}`]),
      ["/orders/{key}", delivery.order_key],
      ["/deliveries/{id}", delivery.id],
      ["/subscriptions/{id}", subscription.id],
      ["/notifications/{id}", notification.id],
      ["/merchants/{merchant}/keys", encodeURIComponent(shop.profile)],
    ]) {
      const answer = await p.api("GET", route.replace(/\{\w+\}/, id));
      const { schema } = description.paths[route].get.responses[200].content["application/json"];
      ajv.validate({ ...schema, components: description.components }, answer);
      expect(ajv.errors, route).toBeNull();
      expect(answer.data, route).not.toEqual([]);
    }
  });

  test("no list shows a snapshot, a checkout key or a secret", async () => {
    for (const list of ["orders", "changes", "deliveries", "registrations", "notifications", "subscriptions"]) {
      const { text } = await p.request("GET", `/${list}`);
      for (const hidden of [CHECKOUT_KEY, subscription.secret, "Sample Wharf"])
        expect(text, list).not.toContain(hidden);
    }
  });

  test.each([
    "q=a-17",
    "q=1042",
    "q=1z999",
    "q=buyer-1",
    "reference=buyer-1",
    "merchant=www.tea.example&order_id=1042",
    "status=delivered",
  ])("?%s finds the order", async (query) => {
    expect(await p.api("GET", `/orders?${query}`)).toMatchObject({ data: [{ key: delivery.order_key }], next: null });
  });

  test("a warning is a code on the delivery, with its text beside it and a count on the merchant", async () => {
    const [code] = delivery.warnings;
    expect(delivery.warning_details).toEqual([{ code, content: expect.stringContaining("ucp-agent") }]);
    expect(await p.api("GET", "/merchants/www.tea.example")).toMatchObject({
      profile: shop.profile,
      deviations: [{ code, count: 1 }],
    });
  });

  test("a merchant's credential shows only as set", async () => {
    const endpoint = { transport: "rest", url: "https://keyed.example/ucp" };
    const saved = await p.api("POST", "/merchants", {
      profile: "keyed.example",
      endpoint,
      credential: { value: "hunter2" },
    });
    expect(saved).toMatchObject({ endpoint, has_credential: true });
    expect((await p.request("GET", "/merchants")).text).not.toContain("hunter2");
  });

  // Before the shop's second fault, whose alert would be one more notification.
  test("metrics count what happened", async () => {
    const { text, headers } = await p.request("GET", "/metrics");
    expect(headers.get("content-type")).toContain("version=0.0.4");
    expect(text).toContain('waybill_deliveries_total{outcome="applied"} 2\n');
    expect(text).toContain('waybill_notification_attempts_total{outcome="delivered"} 6\n');
    expect(text).toMatch(/^waybill_database_bytes [1-9]\d+$/m);
    for (const line of text.trimEnd().split("\n"))
      expect(line).toMatch(/^(# (HELP|TYPE) .+|waybill_\w+(\{\w+="\w+"\})? [\d.]+)$/);
  });

  test("a body comes back byte for byte, as a download", async () => {
    const body = "<script>alert(1)</script>";
    const { text, headers } = await p.request("GET", `/deliveries/${(await shop.deliver(body)).id}/body`);
    expect(text).toBe(body);
    expect(Object.fromEntries(headers)).toMatchObject({
      "content-type": "application/octet-stream",
      "content-disposition": expect.stringMatching(/^attachment/),
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
    });
  });
});

describe("queries", () => {
  const starter = async (name) =>
    (
      await p.api(
        "POST",
        "/query",
        STARTER_QUERIES.find((each) => each.name.startsWith(name)),
      )
    ).rows;

  test("the starters answer their questions", async () => {
    expect(await starter("Time to delivery")).toEqual([["Post", 2, 2]]);
    expect(await starter("Refund rate")).toEqual([[shop.profile, "USD", 2, 50, 12.5]]);
    expect(await starter("Stuck")).toEqual([[expect.stringMatching(/^ord_/), null, null, "1Z000", "shipped", 6]]);
    for (const { name } of STARTER_QUERIES) expect(await starter(name), name).not.toEqual([]);
  });

  test("the items view reads snapshots", async () => {
    const { rows } = await p.api("POST", "/query", {
      sql: "SELECT title, sum(quantity), sum(fulfilled) FROM order_items GROUP BY 1",
    });
    expect(rows).toEqual([["Cast iron teapot", 2, 2]]);
  });

  test("a dump of orders and deliveries holds no checkout key", async () => {
    for (const table of ["orders", "deliveries", "delivery_bodies"]) {
      const { text } = await p.request("POST", "/query", { sql: `SELECT * FROM ${table}` });
      expect(JSON.parse(text).rows).not.toEqual([]);
      expect(text).not.toContain(CHECKOUT_KEY);
    }
    // What version 0.1 stored is plain text, as this is.
    const { rows } = await p.api("POST", "/query", { sql: `SELECT 'checkout-1?key=${CHECKOUT_KEY}'` });
    expect(rows).toEqual([["checkout-1?key=hidden"]]);
  });
});

describe("commands", () => {
  test("a replay answers with the delivery and what it did, and is logged under its id", async () => {
    const replayed = await p.api("POST", `/deliveries/${delivery.id}/replay`);
    expect(replayed).toMatchObject({ id: delivery.id, replay: { outcome: expect.any(String), changes: 0 } });
    await eventually(() =>
      expect(p.logs.filter((line) => line.includes('"worker":"dashboard"')).join()).toContain(
        `"delivery":"${delivery.id}"`,
      ),
    );
  });

  test("deliveries are replayed in bulk", async () => {
    const other = await openShop(p, "bulk.example");
    const { id } = await other.deliver("{");
    expect(await p.api("POST", "/deliveries/replay", { outcome: "invalid", merchant: other.domain })).toEqual({
      requeued: 1,
    });
    expect(await p.api("POST", "/deliveries/replay", { ids: [id] })).toEqual({ requeued: 1 });
    expect(outcome(await p.request("POST", "/deliveries/replay", {}))).toEqual([400, "invalid_request"]);
  });

  test("a refresh gives the fresh order, else the stored one, else the merchant's reason", async () => {
    const refresh = (order_id) => p.request("POST", "/orders/refresh", { merchant: shop.domain, order_id });
    orderBook.set("https://tea.example/ucp/orders/7", newOrder({ id: "7" }));
    expect((await refresh("7")).json).toMatchObject({ fresh: true, order: { id: "7" } });
    expect((await refresh("1042")).json).toMatchObject({
      fresh: false,
      status: "delivered",
      error: { code: expect.any(String) },
    });
    expect((await refresh("8")).json).toEqual({ code: "not_found", content: expect.stringContaining("404") });
  });

  test("a pending notification shows its attempts and when the next one is", async () => {
    const other = await openShop(p, "retry.example");
    const { id } = await p.api("POST", "/subscriptions", {
      channel: "webhook",
      url: "https://agent.example/hooks/500",
      merchant: other.domain,
    });
    await other.deliver(newOrder());
    const pending = await eventually(async () => {
      const { data } = await p.api("GET", `/notifications?subscription=${id}&state=pending`);
      expect(data).toMatchObject([{ attempts: [{ ok: false, status: 500, response: "<b>noted</b>" }] }]);
      return data[0];
    });
    expect(Date.parse(pending.next_attempt_at)).toBeGreaterThan(Date.parse(pending.attempts[0].at) + 60_000);
    await p.api("PATCH", `/subscriptions/${id}`, { url: "https://agent.example/hooks/200" });
    await p.api("POST", `/notifications/${pending.id}/retry`);
    await eventually(async () =>
      expect(await p.api("GET", `/notifications/${pending.id}`)).toMatchObject({ state: "delivered" }),
    );
  });

  test("a subscription is warned of a pattern that can never match, and refused a header of the signature", async () => {
    const input = { channel: "webhook", url: "https://agent.example/hooks/200", types: ["shipped", "order.*"] };
    const { id, warnings } = await p.api("POST", "/subscriptions", input);
    expect(warnings).toEqual([expect.stringContaining('"fulfillment.shipped"')]);
    const path = `/subscriptions/${id}`;
    expect((await p.api("PATCH", path, { types: ["order.*"] })).warnings).toEqual([]);
    const replacing = await p.request("PATCH", path, { headers: { "Webhook-Signature": "v1,forged" } });
    expect(outcome(replacing)).toEqual([400, "invalid_request"]);
    expect(await p.api("POST", `${path}/test`)).toMatchObject({ ok: true });
    expect(outcome(await p.request("POST", `${path}/test`, { type: "shipped" }))).toEqual([400, "invalid_request"]);
    await p.api("DELETE", path);
  });

  test("erasure by reference needs exactly a reference", async () => {
    for (const query of ["", "?reference=", "?reference=buyer-1&merchant=other.example"]) {
      expect(outcome(await p.request("DELETE", `/orders${query}`))).toEqual([400, "invalid_request"]);
    }
    expect(await p.api("DELETE", "/orders?reference=buyer-1")).toEqual({ erased: 1 });
    expect(outcome(await p.request("GET", `/orders/${delivery.order_key}`))).toEqual([404, "not_found"]);
  });
});
