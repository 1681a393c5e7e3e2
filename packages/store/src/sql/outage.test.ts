import { expect, test, vi } from "vitest";
import { numbered } from "./numbered.ts";
import { callDatabase, outageKindOf } from "./outage.ts";

test.each([
  ["D1_ERROR: Exceeded maximum DB size.", "full"],
  ["D1_ERROR: database or disk is full: SQLITE_FULL", "full"],
  ["D1_ERROR: Your account has exceeded D1's free tier daily row write limit.", "full"],
  ["D1_ERROR: D1 DB is overloaded. Requests queued for too long.", "overloaded"],
  ["D1_ERROR: D1 DB is overloaded. Too many requests queued.", "overloaded"],
  ["D1_ERROR: D1 DB storage operation exceeded timeout which caused object to be reset.", "overloaded"],
  ["D1_ERROR: no such table: deliveries: SQLITE_ERROR", "unmigrated"],
  ["D1_ERROR: table changes has no column named packed: SQLITE_ERROR", "unmigrated"],
  ["D1_ERROR: Network connection lost.", "unreachable"],
  ["D1_ERROR: D1 DB reset because its code was updated.", "unreachable"],
  ["internal error; reference = 0123456789abcdef", "unreachable"],
])("%s is an outage: %s", (text, kind) => {
  expect(outageKindOf(new Error(text))).toBe(kind);
});

test.each([
  "D1_ERROR: string or blob too big: SQLITE_TOOBIG",
  "D1_ERROR: NOT NULL constraint failed: orders.status: SQLITE_CONSTRAINT",
  "D1_ERROR: malformed JSON: SQLITE_ERROR",
  "D1_TYPE_ERROR: Type 'undefined' not supported for value 'undefined'",
  "D1_ERROR: D1 DB's isolate exceeded its memory limit and was reset.",
  "D1_ERROR: D1 DB exceeded its CPU time limit and was reset.",
])("%s is the fault of the work", (text) => {
  expect(outageKindOf(new Error(text))).toBeUndefined();
});

test("one of several databases that hangs is given up on after ten seconds, and the main one is waited for", async () => {
  vi.useFakeTimers();
  const failures = [];
  for (const db of [numbered({}, 3), numbered({}, 0), {}]) {
    callDatabase(db, () => new Promise(() => {})).catch((error) => failures.push(error));
  }
  await vi.advanceTimersByTimeAsync(9999);
  expect(failures).toEqual([]);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(failures).toMatchObject([{ kind: "overloaded", database: 3 }]);
  vi.useRealTimers();
});
