import { expect, test } from "vitest";
import { formatMoney, formatQuantity, webLink } from "./display.ts";

test.each([
  [1250, "USD", "$12.50"],
  [1250, "JPY", "¥1,250"],
  [-1250, "KWD", "-KWD 1.250"],
  [1250, "HUF", "HUF 12.50"],
  [9_007_199_254_740_991, "USD", "$90,071,992,547,409.91"],
  [1250, undefined, "1250 (minor units, currency not given)"],
])("%d minor units of %s read as %s", (amount, currency, text) => {
  expect(formatMoney(amount, currency).replaceAll("\u00a0", " ")).toBe(text);
});

test("a quantity counts steps of its unit's scale", () => {
  expect(formatQuantity(1500, { quantity_unit: { unit: "KGM", scale: 3, display_text: "kg" } })).toBe("1.5 kg");
  expect(formatQuantity(2, {})).toBe("2");
  expect(formatQuantity(1.5, {})).toBe("1.5");
});

test("only an http(s) link is a link", () => {
  expect(["https://a.example/x y", " JavaScript:alert(1)", "data:text/html,x", "/x"].map(webLink)).toEqual([
    "https://a.example/x%20y",
    undefined,
    undefined,
    undefined,
  ]);
});
