import { expect, test } from "vitest";
import { readSettings } from "./settings.ts";

test("unset and blank settings take their defaults", () => {
  expect(readSettings({ WAYBILL_ADMIN_TOKEN: " " })).toMatchObject({
    WAYBILL_ADMIN_TOKEN: undefined,
    WAYBILL_ALLOW_LOOPBACK: false,
    WAYBILL_RETRY_SCHEDULE: [5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400],
    WAYBILL_BODY_RETENTION_DAYS: 30,
    WAYBILL_ORDER_RETENTION_DAYS: 180,
  });
});

test("lists may have spaces, and vars may be JSON values", () => {
  const source = { SHOPIFY_CLIENT_SECRET: "new, old", WAYBILL_ALLOW_LOOPBACK: true, WAYBILL_STALL_DAYS: 3 };
  expect(readSettings(source)).toMatchObject({ ...source, SHOPIFY_CLIENT_SECRET: ["new", "old"] });
});

test.each([
  ["WAYBILL_RETRY_SCHEDULE", "5,soon"],
  ["WAYBILL_RETRY_SCHEDULE", "5,,-1"],
  ["WAYBILL_ADMIN_TOKEN", "tiny-secret"],
  ["WAYBILL_ALLOW_LOOPBACK", "maybe"],
  ["WAYBILL_PUBLIC_URL", "https://edge.example/hooks"],
  ["WAYBILL_SIGNING_KEY", '{"kty":"EC","d":"private-part"'],
  ["WAYBILL_SIGNING_KEY", '{"kty":"EC","crv":"P-256","kid":"k","x":"a","y":"a","d":"a"}'],
])("a bad %s fails with its name and without its value", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(name);
  expect(() => readSettings({ [name]: value })).not.toThrow(value);
});
