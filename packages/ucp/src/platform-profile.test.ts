import { expect, it } from "vitest";
import { buildPlatformProfile, profileExtensionProblem } from "./platform-profile.ts";

const entry = {
  version: "2026-04-08",
  spec: "https://agent.example/spec",
  schema: "https://agent.example/schema.json",
};
const build = (extension) => buildPlatformProfile({ publicUrl: "https://orders.example", keys: [], extension }).ucp;
const capability = (change) => ({ capabilities: { "com.example.gifts": [{ ...entry, ...change }] } });

it("adds the operator's entries beside its own", () => {
  const agent = { version: entry.version, spec: entry.spec, transport: "a2a" };
  const payment_handlers = { "com.example.pay": [{ ...entry, id: "pay", available_instruments: [{ type: "card" }] }] };
  const ucp = build({ ...capability({}), services: { "com.example.agent": [agent] }, payment_handlers });
  expect(Object.keys(ucp.capabilities)).toEqual(["com.example.gifts", "dev.ucp.shopping.order"]);
  expect(Object.keys(ucp.services)).toEqual(["dev.ucp.shopping", "com.example.agent"]);
  expect(ucp.payment_handlers).toEqual(payment_handlers);
});

it("points the operator's own order capability at this edge", () => {
  const own = { ...entry, config: { webhook_url: "https://elsewhere.example", tier: 2 } };
  expect(build({ capabilities: { "dev.ucp.shopping.order": [own] } }).capabilities["dev.ucp.shopping.order"]).toEqual([
    { ...entry, config: { webhook_url: "https://orders.example/webhooks/ucp/orders", tier: 2 } },
  ]);
});

it.each([
  [{ ucp: {} }, 'not "ucp"'],
  [{ services: [] }, "services must be an object"],
  [{ capabilities: { Gifts: [entry] } }, 'capabilities["Gifts"] must be a reverse domain'],
  [{ capabilities: { "com.example.gifts": entry } }, "must be a list"],
  [capability({ version: "1.0" }), 'capabilities["com.example.gifts"][0].version must be a date'],
  [capability({ schema: undefined }), ".schema must be a URL"],
  [capability({ spec: "https://agent.example/a b" }), ".spec must be a URL"],
  [capability({ extends: [] }), ".extends must be"],
  [{ payment_handlers: { "com.example.pay": [entry] } }, ".id must be a string"],
  [{ services: { "com.example.agent": [{ ...entry, transport: "smtp" }] } }, ".transport must be"],
])("names the setting and the path of what is wrong in %j", (extension, expected) => {
  expect(profileExtensionProblem(extension)).toContain(expected);
  expect(() => build(extension)).toThrow(/WAYBILL_PROFILE/);
});
