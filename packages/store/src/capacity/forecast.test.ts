import { expect, test } from "vitest";
import { forecast } from "./forecast.ts";

const GB = 1e9;
const databases = (...sizes) =>
  sizes.map((size, number) =>
    typeof size === "string"
      ? { number, state: size, bytes: null, has_room: false }
      : { number, state: "up", bytes: (size.filledAt ?? size) * GB, has_room: !size.filledAt },
  );
const growing = (all, main = 0) => ({ all: all * GB, main: main * GB });

test.each([
  [[1], undefined, null, false, "There is room for 9.0 GB more. It takes three hours"],
  [[1], growing(0), null, false, "is not growing"],
  [[1], growing(-0.2), null, false, "is not growing"],
  [[1], growing(0.1), 90, false, "At the present 100 MB a day, that lasts about 90 days."],
  [[1], growing(1), 9, true, "--databases 14, or lower"],
  [[8.1], undefined, null, true, "--databases 2, or lower"],
  [[10], growing(0.01), 0, true, "lasts less than a day"],
  // The room above a database's mark is not for new orders.
  [[9, 8, 1], growing(0.2), 30, false, "room for 6.0 GB more in 3 databases"],
  // Nor is that which it keeps for its open orders to grow into.
  [[5, { filledAt: 3 }, 6], growing(0.1), 10, true, "room for 1.0 GB more"],
  [[{ filledAt: 4 }, 0], growing(0.1, 0.1), 60, false, "is full in about 60 days"],
  [[9, "unopened", "unopened", "unopened"], undefined, null, true, "--databases 4,"],
  [[5, 7, 6], growing(0.1), 10, true, "--databases 5,"],
  [
    [9.9, 0],
    growing(0.1, 0.01),
    10,
    true,
    "The main database, without which no order can be placed, is full in about 10 days",
  ],
  [[9.9, 0], growing(0.1, 0.01), 10, true, "Its directory never shrinks"],
  [[1, "unopened"], growing(0.1), 90, false, "room for 9.0 GB more."],
  [[9.9, "down"], growing(1), null, false, "is not known"],
  [Array(100).fill(7), growing(1), 0, true, "No more databases can be added"],
])("%j GB, growing by %j, leaves %j days", (sizes, growth, days, isLow, text) => {
  expect(forecast(databases(...sizes), growth)).toMatchObject({
    days_left: days,
    is_low: isLow,
    summary: expect.stringContaining(text),
  });
});
