import { generateSigningKey, publicJwkOf } from "@waybill/signatures";
import { expect, it } from "vitest";
import { ORIGIN, startEdge } from "./edge.fixture.ts";

it("publishes the public webhook URL and only the public half of the key", async () => {
  const key = await generateSigningKey();
  const edge = startEdge({ WAYBILL_SIGNING_KEY: JSON.stringify(key), WAYBILL_PUBLIC_URL: "https://orders.example" });
  const response = await edge.fetch(`${ORIGIN}/.well-known/ucp`);
  const text = await response.text();
  const { ucp, keys, signing_keys } = JSON.parse(text);
  expect(response.headers.get("cache-control")).toBe("public, max-age=300");
  expect(ucp.capabilities["dev.ucp.shopping.order"][0].config.webhook_url).toBe(
    "https://orders.example/webhooks/ucp/orders",
  );
  expect([keys, signing_keys]).toEqual([[publicJwkOf(key)], [publicJwkOf(key)]]);
  expect(text).not.toContain(key.d);
});

it("is healthy without asking D1", async () => {
  const edge = startEdge();
  expect((await edge.fetch(`${ORIGIN}/healthz`)).status).toBe(200);
  expect(edge.calls.d1).toBe(0);
});

it.each([
  ["WAYBILL_PROFILE", '{"capabilities": []}'],
  ["WAYBILL_PUBLIC_URL", "orders.example"],
])("is not healthy with a bad %s, and names it", async (name, value) => {
  const response = await startEdge({ [name]: value }).fetch(`${ORIGIN}/healthz`);
  expect([response.status, (await response.json()).content]).toEqual([503, expect.stringContaining(name)]);
});

it("still takes webhooks while its own profile is wrong", async () => {
  const edge = startEdge({ WAYBILL_PROFILE: '{"capabilities": []}' });
  expect(await edge.answer((await edge.merchant()).sign())).toBe("200");
});
