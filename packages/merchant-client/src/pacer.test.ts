import { expect, test } from "vitest";
import { anOrder, clientWith, inTurn, status } from "./client.fixture.ts";

const found = () => Response.json(anOrder());
const limited = (seconds: string) => () => status(429, { "retry-after": seconds });

test.each([
  [0, [200, 400]],
  [1, [400, 800]],
])("with a random draw of %d, a failing merchant is retried after %j ms", async (draw, expected) => {
  const { getOrder, calls, waits } = clientWith(() => status(500), { random: () => draw });
  await expect(getOrder()).rejects.toMatchObject({ code: "merchant_unavailable", status: 500, retryable: true });
  expect([calls.length, waits]).toEqual([3, expected]);
});

test("a broken connection is retried", async () => {
  const { getOrder } = clientWith(inTurn(() => Promise.reject(new TypeError("fetch failed")), found));
  expect((await getOrder()).order.id).toBe("1042");
});

test("retries stop at the deadline, however many are allowed", async () => {
  const { getOrder, waits } = clientWith(() => status(503));
  await expect(getOrder({ retries: 50 })).rejects.toMatchObject({ code: "merchant_unavailable" });
  expect(waits).toEqual([300, 600, 1200, 2400]);
});

test("a short Retry-After is waited out, with jitter on top", async () => {
  const { getOrder, waits } = clientWith(inTurn(limited("2"), found));
  await getOrder();
  expect(waits).toEqual([2100]);
});

test("a long Retry-After is reported, and that merchant alone is left in peace until then", async () => {
  const { getOrder, calls, waits, clock } = clientWith(inTurn(limited("120"), found));
  await expect(getOrder()).rejects.toMatchObject({ code: "rate_limited", retryAfterMs: 120_000 });
  clock.now += 20_000;
  await expect(getOrder()).rejects.toMatchObject({ code: "rate_limited", retryAfterMs: 100_000 });
  expect([calls.length, waits]).toEqual([1, []]);

  await getOrder({ merchant: "other.example" });
  clock.now += 99_000;
  await getOrder();
  expect([calls.length, waits]).toEqual([3, [1000]]);
});

test("a call without retries never sleeps", async () => {
  const { getOrder, calls, waits } = clientWith(limited("1"));
  await expect(getOrder({ retries: 0 })).rejects.toMatchObject({ retryAfterMs: 1000 });
  await expect(getOrder({ retries: 0 })).rejects.toMatchObject({ retryAfterMs: 1000 });
  expect([calls.length, waits]).toEqual([1, []]);
});

test("a Retry-After from the profile's host is remembered too", async () => {
  const { getOrder, profileCalls } = clientWith(found, { profile: limited("60") });
  await expect(getOrder()).rejects.toMatchObject({ code: "profile_unreachable", retryAfterMs: 60_000 });
  await expect(getOrder()).rejects.toMatchObject({ code: "rate_limited" });
  expect(profileCalls).toHaveLength(1);
});
