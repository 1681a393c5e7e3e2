import { expect, it } from "vitest";
import { Budget } from "./budget.ts";

it("gives a burst, then a steady rate, and saves up no more than the burst", () => {
  let now = 0;
  const budget = new Budget({ burst: 5, perSecond: 2 }, () => now);
  const drain = (reserve) => Array.from({ length: 20 }, () => budget.spend(reserve)).filter(Boolean).length;
  expect([drain(2), drain(0)]).toEqual([3, 2]);
  now += 1000;
  expect(drain(0)).toBe(2);
  now += 3_600_000;
  expect(drain(0)).toBe(5);
});
