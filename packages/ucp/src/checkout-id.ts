/** A checkout id without its `key` parameter, which opens the buyer's receipt. Safe to store, list and compare. */
export function withoutCheckoutKey(checkoutId: string): string {
  const start = checkoutId.indexOf("?");
  if (start < 0) return checkoutId;
  const kept = checkoutId
    .slice(start + 1)
    .split("&")
    .filter((parameter) => !parameter.startsWith("key="));
  return checkoutId.slice(0, start) + (kept.length > 0 ? `?${kept.join("&")}` : "");
}

export function checkoutKeyOf(checkoutId: string | undefined): string | undefined {
  return checkoutId?.match(/[?&]key=([^&]+)/)?.[1];
}
