import { expect, test } from "vitest";
import { type Call, clientWith, inTurn, MERCHANT, rpcError, rpcResult, status, structured } from "../client.fixture.ts";

const overMcp = (respond: Parameters<typeof clientWith>[0]) => clientWith(respond, { transport: "mcp" });
const target = { merchant: MERCHANT, id: "c1?key=k" };
const basket = { merchant: MERCHANT, checkout: { line_items: [{ item: { id: "teapot" }, quantity: 1 }] } };
const open = { id: target.id, status: "incomplete" };
const argumentsOf = ({ body }: Call) => JSON.parse(body).params.arguments;
const keysOf = (calls: Call[]) => calls.map((call) => argumentsOf(call).meta["idempotency-key"]);

test("a call keeps its idempotency key over retries, and the next call gets another", async () => {
  const { client, calls } = overMcp(
    inTurn(
      () => status(502),
      () => structured({ ...open, status: "canceled" }),
    ),
  );
  await client.cancelCheckout(target);
  await client.cancelCheckout(target);
  const [first, retry, next] = keysOf(calls);
  expect(first).toMatch(/^[0-9a-f-]{36}$/);
  expect([retry, calls[1]?.headers["idempotency-key"]]).toEqual([first, first]);
  expect(next).not.toBe(first);
});

test("the caller's own key is used, and the id travels beside the checkout", async () => {
  const { client, calls } = overMcp(() => structured(open));
  await client.completeCheckout({ ...target, checkout: { payment: {} }, idempotencyKey: "mine" });
  expect(calls.map(argumentsOf)).toMatchObject([
    { id: target.id, checkout: { payment: {} }, meta: { "idempotency-key": "mine" } },
  ]);
});

test.each([
  ["a server error", () => status(500)],
  ["a gateway's 503", () => status(503, { "retry-after": "1" })],
  ["a broken connection", () => Promise.reject(new TypeError("fetch failed"))],
])("a create is not repeated after %s, since it may have arrived", async (_, fail) => {
  const { client, calls } = overMcp(inTurn(fail, () => structured(open)));
  await expect(client.createCheckout(basket)).rejects.toMatchObject({ name: "ProtocolError" });
  expect(calls).toHaveLength(1);
});

test("a create that was rate-limited is repeated under the same key", async () => {
  const { client, calls } = overMcp(
    inTurn(
      () => status(429),
      () => structured(open),
    ),
  );
  await client.createCheckout(basket);
  expect([calls.length, new Set(keysOf(calls)).size]).toEqual([2, 1]);
});

test("a checkout that needs the buyer is a result, with its messages and continue_url", async () => {
  const messages = [{ type: "error", code: "age_check", severity: "requires_buyer_input" }];
  const checkout = {
    ...open,
    status: "requires_escalation",
    messages,
    continue_url: "https://shop.example/c",
    gift: 1,
  };
  const { client } = overMcp(() => rpcResult({ isError: true, structuredContent: { checkout } }));
  expect(await client.getCheckout(target)).toMatchObject(checkout);
});

test("nulls and unknown statuses are tolerated, and a link that is not http(s) is dropped", async () => {
  const checkout = { id: "c1", status: "on_hold", totals: null, order: null, continue_url: "javascript:alert(1)" };
  const answer = await overMcp(() => structured(checkout)).client.getCheckout(target);
  expect(answer).toEqual({ id: "c1", status: "on_hold", totals: [], line_items: [], messages: [] });
});

test.each([
  [
    { name: "BusinessError", code: "out_of_stock", continueUrl: "https://shop.example/" },
    structured({ messages: [{ type: "error", code: "out_of_stock" }], continue_url: "https://shop.example/" }),
  ],
  [
    { name: "ProtocolError", merchantCode: "checkout_expired" },
    rpcError({ code: -32000, data: { code: "CHECKOUT_EXPIRED" } }),
  ],
  [{ message: expect.stringContaining("different checkout") }, structured({ ...open, id: "c2" })],
  [
    { message: expect.stringContaining("$.totals.0.amount") },
    structured({ ...open, totals: [{ type: "total", amount: 9.5 }] }),
  ],
])("an answer that is not this checkout is an error (%#)", async (error, response) => {
  await expect(overMcp(() => response).client.getCheckout(target)).rejects.toMatchObject(error);
});

test("a merchant without MCP is not called", async () => {
  const { client, calls } = clientWith(() => structured(open), { transport: "rest" });
  await expect(client.createCheckout(basket)).rejects.toMatchObject({ code: "no_transport" });
  expect(calls).toEqual([]);
});
