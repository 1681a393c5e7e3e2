import { expect, test } from "vitest";
import { cappedCount } from "./attention.tsx";
import { StorageWarning } from "./storage.tsx";

test("the overview warns when storage is low, and in red for the last three days", () => {
  const warning = (is_low, days_left) =>
    String(StorageWarning({ capacity: { is_low, days_left, summary: "Do this." } }));
  expect(warning(false, 30)).toBe("");
  expect(warning(true, null)).toMatch(/notice warn.*running low.*Do this/);
  expect(warning(true, 2)).toContain("notice bad");
});

test("a count that reached its cap does not pass for exact", () => {
  expect([cappedCount(99), cappedCount(100)]).toEqual(["99", "99+"]);
});
