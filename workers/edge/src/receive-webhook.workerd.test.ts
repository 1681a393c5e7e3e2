import { env } from "cloudflare:workers";
import { sha256Base64, signDetachedJws } from "@waybill/signatures";
import { describe, expect, it } from "vitest";
import {
  addAlias,
  addMerchant,
  BODY,
  ORIGIN,
  shopifyRequest,
  startEdge,
  WEBHOOK_URL,
  withHeaders,
} from "./edge.fixture.ts";

const MIB = 1024 * 1024;
const TARGET = ["@method", "@authority", "@path", "content-digest"];
const envelopeOf = (edge) => edge.messages.at(-1).envelope;
const warningsOf = (edge) => envelopeOf(edge).warnings.map(({ code }) => code);

describe("an authentic webhook", () => {
  it.each(["P-256", "P-384", "Ed25519"])("under a %s key is queued, then acknowledged", async (curve) => {
    const edge = startEdge();
    const merchant = await edge.merchant({ curve });
    const answer = await edge.post(await merchant.sign({ created: 1_780_000_005 }));
    expect(answer).toMatchObject({ status: 200, ucp: { version: "2026-04-08" } });
    const envelope = {
      id: answer.headers.get("waybill-delivery"),
      signer: merchant.profile,
      scheme: "rfc9421",
      receivedAt: edge.time,
      digest: await sha256Base64(BODY),
      size: BODY.length,
      contentType: "application/json",
      webhookId: "event-1",
      sentAt: 1_780_000_000_000,
      sentAtSigned: false,
      signedAt: 1_780_000_005_000,
      warnings: [],
    };
    expect(edge.messages).toEqual([{ format: 1, envelope, body: BODY }]);
  });

  it.each([[[]], [[0xff, 0xfe, 0]]])("is acknowledged even if its body is %j", async (bytes) => {
    const edge = startEdge();
    expect(await edge.answer((await edge.merchant()).sign({ body: new Uint8Array(bytes) }))).toBe("200");
    expect([...edge.messages[0].body]).toEqual(bytes);
  });

  it("gets warnings, not a refusal, for missing or unreadable headers", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant();
    await edge.answer(
      merchant.sign({ headers: { "webhook-id": null, "webhook-timestamp": null }, components: TARGET }),
    );
    expect(warningsOf(edge)).toEqual(["signature_coverage", "webhook_id_missing", "timestamp_missing"]);
    await edge.answer(merchant.sign({ headers: { "webhook-timestamp": "yesterday" } }));
    expect(warningsOf(edge)).toEqual(["timestamp_unreadable"]);
    expect(envelopeOf(edge).sentAt).toBeUndefined();
  });

  it.each(["1780000000000", "2026-05-28T22:26:40+02:00"])("may sign its time as %s", async (time) => {
    const edge = startEdge();
    const options = { headers: { "webhook-timestamp": time }, components: [...TARGET, "webhook-timestamp"] };
    await edge.answer((await edge.merchant()).sign(options));
    expect(envelopeOf(edge)).toMatchObject({ sentAt: 1_780_000_000_000, sentAtSigned: true });
  });

  it("has a small envelope however long its headers, and long ids stay apart", async () => {
    const edge = startEdge();
    const long = "x".repeat(20_000);
    for (const id of [`${long}a`, `${long}b`, `${long}a`]) {
      const headers = {
        "x-shopify-webhook-id": id,
        "x-shopify-triggered-at": long,
        "x-shopify-topic": long,
        "content-type": long,
      };
      expect(await edge.answer(shopifyRequest({ headers }))).toBe("200");
    }
    const [a, b, again] = edge.messages.map(({ envelope }) => envelope.webhookId);
    expect([a === b, a === again]).toEqual([false, true]);
    expect(JSON.stringify(envelopeOf(edge)).length).toBeLessThan(2000);
  });

  it("may be a detached JWS that names its merchant in the URL", async () => {
    const edge = startEdge();
    const { profile, key } = await edge.merchant();
    const request = { headers: { "request-signature": await signDetachedJws({ body: BODY, key }) }, body: BODY };
    for (const name of [encodeURIComponent(profile), new URL(profile).host]) {
      expect(await edge.answer({ ...request, url: `${WEBHOOK_URL}?merchant=${name}` })).toBe("200");
      expect(envelopeOf(edge)).toMatchObject({ scheme: "jws", signer: profile, warnings: [] });
    }
    expect(await edge.answer(request)).toBe("400 invalid_profile_url");
  });
});

describe("the sender", () => {
  it.each([
    null,
    "ShopBot/1.0",
    "profile=https://shop.example/.well-known/ucp",
    'profile="http://shop.example/.well-known/ucp"',
    'profile="https://shop.example/profile.json"',
    'profile="https://user@shop.example/.well-known/ucp"',
    'profile="https://192.0.2.1/.well-known/ucp"',
    'profile="https://shop.internal/.well-known/ucp"',
    'profile="http://127.0.0.1:1/.well-known/ucp"',
  ])("cannot be named by UCP-Agent: %s", async (agent) => {
    const edge = startEdge();
    const request = withHeaders(await (await edge.merchant()).sign(), { "ucp-agent": agent });
    expect(await edge.answer(request)).toBe("400 invalid_profile_url");
    expect(edge.calls).toEqual({ d1: 0, fetch: 0, send: 0 });
  });

  it("is the same in any spelling of its URL, and another under another path", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant({ profile: "https://mall.example/a/.well-known/ucp" });
    const claiming = (url) => edge.answer(merchant.sign({ headers: { "ucp-agent": `v=1, profile="${url}";x` } }));
    expect(await claiming("https://MALL.example:443/a/.well-known/ucp")).toBe("200");
    expect(await claiming("https://mall.example/b/.well-known/ucp")).toBe("403 profile_not_trusted");
  });

  it("cannot sign as another merchant with its own key", async () => {
    const edge = startEdge();
    const [victim, forger] = [await edge.merchant(), await edge.merchant()];
    expect(await edge.answer(forger.sign())).toBe("200");
    expect(await edge.answer(victim.sign({ key: forger.key }))).toBe("401 key_not_found");
    expect(await edge.answer(victim.sign({ key: { ...forger.key, kid: victim.key.kid } }))).toBe(
      "401 signature_invalid",
    );
  });

  it.each([null, { blocked: true }])("gets 403 and no fetch when its settings are %j", async (settings) => {
    const edge = startEdge();
    expect(await edge.answer((await edge.merchant({ settings })).sign())).toBe("403 profile_not_trusted");
    expect(edge.calls).toMatchObject({ fetch: 0, send: 0 });
  });

  it("under an alias has its own keys and its merchant's settings", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant({ settings: { signatures: "strict" } });
    const alias = await edge.merchant({ settings: null });
    await addAlias(alias.profile, merchant.profile);
    expect(await edge.answer(alias.sign())).toBe("200");
    expect(envelopeOf(edge).signer).toBe(alias.profile);
    expect(await edge.answer(alias.sign({ components: TARGET }))).toBe("401 signature_invalid");
    expect(await edge.answer(alias.sign({ key: merchant.key }))).toBe("401 key_not_found");
  });

  it("signs the public URL behind a proxy, and cannot choose another by its Host", async () => {
    const edge = startEdge({ WAYBILL_PUBLIC_URL: "https://orders.example" });
    const merchant = await edge.merchant();
    const url = "https://orders.example/webhooks/ucp/orders?a=1";
    const request = await merchant.sign({ url, components: [...TARGET, "@target-uri", "@scheme"] });
    expect(await edge.answer({ ...request, url: "http://a/webhooks/ucp/orders?a=1" })).toBe("200");
    const refused = await edge.post(await merchant.sign());
    expect(refused).toMatchObject({ status: 401, content: expect.stringContaining("https://orders.example/webhooks") });
  });
});

describe("Shopify", () => {
  it("needs no merchant row and no fetch", async () => {
    const edge = startEdge();
    const headers = { "x-shopify-topic": "orders/delete" };
    expect(await edge.answer(shopifyRequest({ shop: "Mugs.myshopify.com", secret: "old-secret", headers }))).toBe(
      "200",
    );
    expect(envelopeOf(edge)).toMatchObject({
      signer: "https://mugs.myshopify.com/.well-known/ucp",
      scheme: "shopify",
      webhookId: "shopify-1",
      sentAt: Date.parse("2026-06-01T10:00:00.123Z") + 0.456789,
      topic: "orders/delete",
    });
    expect(edge.calls.fetch).toBe(0);
  });

  it("has any other topic queued under its name", async () => {
    const edge = startEdge();
    expect(await edge.answer(shopifyRequest({ headers: { "x-shopify-topic": "customers/redact" } }))).toBe("200");
    expect(envelopeOf(edge).topic).toBe("customers/redact");
  });

  it("is the only scheme whose topic counts", async () => {
    const edge = startEdge();
    await edge.answer((await edge.merchant()).sign({ headers: { "x-shopify-topic": "orders/delete" } }));
    expect(envelopeOf(edge).topic).toBeUndefined();
  });

  it("refuses a wrong secret or domain without asking D1", async () => {
    const edge = startEdge();
    expect(await edge.answer(shopifyRequest({ secret: "wrong" }))).toBe("401 signature_invalid");
    for (const shop of [null, "shop.example", "a.myshopify.com.shop.example", "a.example/b.myshopify.com"]) {
      expect(await edge.answer(shopifyRequest({ shop }))).toBe("400 invalid_profile_url");
    }
    expect(edge.calls.d1).toBe(0);
  });

  it("refuses a shop that is blocked, itself or through its merchant, but not one that is strict", async () => {
    const edge = startEdge();
    await addMerchant("https://blocked.myshopify.com/.well-known/ucp", { blocked: true });
    await addMerchant("https://strict.myshopify.com/.well-known/ucp", { signatures: "strict" });
    const { profile } = await edge.merchant({ settings: { blocked: true } });
    await addAlias("https://aliased.myshopify.com/.well-known/ucp", profile);
    expect(await edge.answer(shopifyRequest({ shop: "blocked.myshopify.com" }))).toBe("403 profile_not_trusted");
    expect(await edge.answer(shopifyRequest({ shop: "aliased.myshopify.com" }))).toBe("403 profile_not_trusted");
    expect(await edge.answer(shopifyRequest({ shop: "strict.myshopify.com" }))).toBe("200");
  });

  it("does not make a shop's profile trusted for the other schemes", async () => {
    const edge = startEdge();
    expect(await edge.answer(shopifyRequest())).toBe("200");
    const shop = await edge.merchant({ profile: "https://mugs.myshopify.com/.well-known/ucp", settings: null });
    expect(await edge.answer(shop.sign())).toBe("403 profile_not_trusted");
  });
});

describe("the body", () => {
  it("goes to R2 when it is as large as the limit, and is refused one byte past it", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant();
    const body = new Uint8Array(4 * MIB).map((_, index) => index % 251);
    const request = await merchant.sign({ body });
    expect(await edge.answer({ ...request, body: new Blob([body]).stream() })).toBe("200");
    const stored = await env.OBJECTS.get(`bodies/${envelopeOf(edge).id}`);
    expect(await sha256Base64(await stored.bytes())).toBe(await sha256Base64(body));
    expect(edge.messages[0].body).toBeUndefined();
    expect(await edge.answer(merchant.sign({ body: new Uint8Array(4 * MIB + 1) }))).toBe("413 payload_too_large");
  });

  it.each([
    ["never ends", {}, (controller) => controller.enqueue(new Uint8Array(MIB))],
    ["is declared too large and never comes", { "content-length": `${5 * MIB}` }, () => new Promise(() => {})],
  ])("gets 413 when it %s", async (_, headers, pull) => {
    expect(await startEdge().answer({ headers, body: new ReadableStream({ pull }) })).toBe("413 payload_too_large");
  });

  it("gets 400 when it breaks off", async () => {
    const body = new ReadableStream({ pull: (controller) => controller.error(new Error("reset")) });
    expect(await startEdge().answer({ headers: {}, body })).toBe("400 invalid_request");
  });

  it.each([
    ["queue", BODY],
    ["r2", new Uint8Array(MIB)],
  ])("is not acknowledged while the %s is down", async (binding, body) => {
    const edge = startEdge();
    const request = await (await edge.merchant()).sign({ body });
    edge.down[binding] = true;
    const { status, code, headers } = await edge.post(request);
    expect([status, code, headers.get("retry-after"), headers.get("waybill-delivery")]).toEqual([
      503,
      "unavailable",
      "5",
      null,
    ]);
    expect(edge.messages).toEqual([]);
    edge.down[binding] = false;
    expect(await edge.answer(request)).toBe("200");
  });
});

it("answers any other route with a coded 404", async () => {
  for (const url of [`${ORIGIN}/`, WEBHOOK_URL]) {
    const response = await startEdge().fetch(url);
    expect([response.status, (await response.json()).code]).toEqual([404, "not_found"]);
  }
});
