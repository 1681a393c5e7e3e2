// Compiled and run by .ci/check-package in a project that has installed the package. docs/library.md shows these calls.
import * as everything from "waybill";
import { applySnapshot, type OrderStatus } from "waybill/changes";
import { createMerchantClient, MerchantError } from "waybill/merchant-client";
import { generateSigningKey, publicJwkOf, signRequest, verifyWebhook } from "waybill/signatures";
import { readOrder } from "waybill/ucp";

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`Not so: ${claim}`);
  console.log(`  ${claim}`);
}

const sent = {
  id: "1042",
  currency: "USD",
  line_items: [{ id: "a", item: { id: "tea", title: "Sencha", price: 900 }, quantity: { total: 1, fulfilled: 1 } }],
  fulfillment: {
    events: [{ id: "e", type: "shipped", occurred_at: "2026-03-25T18:30:00Z", line_items: [{ id: "a", quantity: 1 }] }],
  },
};
const body = new TextEncoder().encode(JSON.stringify(sent));

const key = await generateSigningKey();
const request = { method: "POST", url: "https://agent.example/orders", body };
const headers = await signRequest({ ...request, headers: { "content-type": "application/json" }, key });
const verified = await verifyWebhook({ ...request, headers, keys: [publicJwkOf(key)] });
check("a signed request verifies", verified.keyId === key.kid);

const reading = readOrder(body);
if (!reading.ok) throw new Error(reading.reason);
const applied = applySnapshot(undefined, { ...reading, sentAt: 1, receivedAt: 1 });
const status: OrderStatus = applied.status;
check(
  "a snapshot gives its changes",
  applied.facts.map(({ type }) => type).join() === "order.created,fulfillment.shipped",
);
check("and the order's status", status === "shipped");

const client = createMerchantClient({
  platformProfile: "https://agent.example/.well-known/ucp",
  async fetch(_url, init) {
    const answer = { jsonrpc: "2.0", id: JSON.parse(String(init?.body)).id, result: { structuredContent: sent } };
    return new Response(`data: ${JSON.stringify(answer)}\n\n`, { headers: { "content-type": "text/event-stream" } });
  },
});
const shop = { merchant: "shop.example", endpoint: { transport: "mcp", url: "https://shop.example/mcp" } } as const;
check("the client reads an order over MCP", (await client.getOrder({ ...shop, orderId: "1042" })).order.id === "1042");
const refusal = await client.getOrder({ ...shop, orderId: "7" }).catch((error: unknown) => error);
check(
  "every entry point shares one error class",
  refusal instanceof MerchantError && refusal instanceof everything.MerchantError,
);

// These fail to compile if a type has collapsed to `any`.
// @ts-expect-error An order's id is a string.
reading.order.id satisfies number;
// @ts-expect-error There is no such status.
"lost" satisfies OrderStatus;
