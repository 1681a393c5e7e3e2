import { expect, test } from "vitest";
import { withoutCheckoutKey } from "./checkout-id.ts";
import { isShopifyMerchant, merchantFromInput, normaliseProfileUrl } from "./merchant.ts";
import { canonicalWord } from "./words.ts";

test.each([
  "shop.example",
  "https://SHOP.example/",
  "https://shop.example.:443/a/../.well-known/ucp",
  " shop.example/.well-known/ucp ",
])("%s is one merchant", (input) => expect(merchantFromInput(input)).toBe("https://shop.example/.well-known/ucp"));

test("a tenant's path is part of its identity", () => {
  expect(normaliseProfileUrl("https://mall.example/Tea/.well-known/ucp")).toBe(
    "https://mall.example/Tea/.well-known/ucp",
  );
});

test.each([
  "https://a.example/ucp",
  "https://a.example/.well-known/ucp?x=1",
  "https://u@a.example/.well-known/ucp",
  "ftp://a.example/.well-known/ucp",
  "",
])("%s is no merchant", (input) => expect(merchantFromInput(input)).toBeUndefined());

test("only a myshopify.com domain itself is a Shopify shop", () => {
  const hosts = [
    "tea.myshopify.com",
    "tea.myshopify.com.example",
    "a.example/tea.myshopify.com",
    "tea.myshopify.com:8443",
  ];
  expect(hosts.map((host) => isShopifyMerchant(`https://${host}/.well-known/ucp`))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each([
  ["Out For-Delivery", "out_for_delivery"],
  ["inTransit", "in_transit"],
  ["ｓｈｉｐｐｅｄ", "shipped"],
  ["ATTEMPTED_DELIVERY", "failed_attempt"],
  ["Cancelled", "canceled"],
  ["fulfillment_canceled", "canceled"],
  ["shipped.updated", "shipped_updated"],
  ["配達完了", "配達完了"],
  ["constructor", "constructor"],
  ["???", "unknown"],
])("the word %s is %s", (word, canonical) => expect(canonicalWord(word)).toBe(canonical));

test("a checkout id loses its key and nothing else", () => {
  expect(["c/1?key=abc", "c/1?cart=9&key=abc", "c/1"].map(withoutCheckoutKey)).toEqual(["c/1", "c/1?cart=9", "c/1"]);
});
