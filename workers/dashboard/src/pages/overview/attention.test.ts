import { expect, test, vi } from "vitest";
import { cappedCount, SizeWarning } from "./attention.tsx";

// Only wrangler's bundler imports the stylesheet as text.
vi.mock("../../ui/assets.ts", () => ({ ASSETS: {} }));

test("the overview warns from 8 GB on, and names the settings that make room", () => {
  expect(String(SizeWarning({ bytes: 7.9e9 }))).toBe("");
  expect(String(SizeWarning({ bytes: 8.2e9 }))).toMatch(/notice warn.*8\.2 GB of the 10 GB.*RETENTION_DAYS/);
  expect(String(SizeWarning({ bytes: 9.6e9 }))).toContain("notice bad");
});

test("a count that reached its cap does not pass for exact", () => {
  expect([cappedCount(99), cappedCount(100)]).toEqual(["99", "99+"]);
});
