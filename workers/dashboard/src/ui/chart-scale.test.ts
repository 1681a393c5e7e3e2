import { expect, test } from "vitest";
import { ticksFor } from "./chart-scale.ts";

test.each([
  [[], [1, 0]],
  [[0], [1, 0]],
  [[2], [2, 1, 0]],
  [
    [3, 187],
    [200, 150, 100, 50, 0],
  ],
  [
    [-30, 45],
    [60, 40, 20, 0, -20, -40],
  ],
  [[-3], [0, -1, -2, -3]],
  [
    [0.25, 1.5],
    [1.5, 1, 0.5, 0],
  ],
])("an axis for %j has round ticks that include zero", (values, ticks) => {
  expect(ticksFor(values)).toEqual(ticks);
});
