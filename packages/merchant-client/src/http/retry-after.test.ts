import { expect, test } from "vitest";
import { parseRetryAfter } from "./retry-after.ts";

const now = Date.UTC(2026, 5, 1, 12, 0, 0);

test.each([
  ["0", 0],
  [" 30 ", 30_000],
  ["2.5", 2500],
  ["Mon, 01 Jun 2026 12:01:00 GMT", 60_000],
  ["Monday, 01-Jun-26 12:01:00 GMT", 60_000],
  ["Mon Jun  1 12:01:00 2026", 60_000],
  ["Mon, 01 Jun 2026 11:00:00 GMT", 0],
  ["1780315260", 86_400_000],
])("Retry-After: %s is a wait of %d ms", (header, wait) => {
  expect(parseRetryAfter(header, now)).toBe(wait);
});

test.each([null, "", "-5", "soon", "in 5", "1e3", "5, 10"])("Retry-After: %s is no instruction", (header) => {
  expect(parseRetryAfter(header, now)).toBeUndefined();
});
