import { afterEach, expect, test, vi } from "vitest";
import { MERCHANT, openStream, status } from "./client.fixture.ts";
import { fetchProfile } from "./fetch-profile.ts";

const document = { ucp: { version: "2026-04-08" } };
const fetchAnswering = (response: Response) => fetchProfile(MERCHANT, { fetch: async () => response });

afterEach(() => vi.useRealTimers());

test.each([
  ["public, max-age=900", 900],
  ["s-maxage=900, MAX-AGE=120", 120],
  ["max-age=5", 60],
  ["no-store", 60],
  ["max-age=31536000", 86_400],
])("Cache-Control: %s is cached for %d s", async (header, maxAgeSeconds) => {
  const response = Response.json(document, { headers: { "cache-control": header } });
  expect(await fetchAnswering(response)).toMatchObject({ maxAgeSeconds, profile: { version: "2026-04-08" } });
});

test("a profile of exactly 256 KiB is read, byte-order mark and all", async () => {
  const response = new Response(`\ufeff${JSON.stringify(document).padEnd(262_141)}`);
  expect((await fetchAnswering(response)).profile.version).toBe("2026-04-08");
});

test.each([
  ["a redirect", status(301, { location: "https://other.example/" }), "redirects are not followed"],
  ["an error status", status(503), "HTTP 503"],
  ["HTML", new Response("<html>"), "not JSON"],
  ["JSON that is no profile", Response.json({ error: "maintenance" }), '"ucp"'],
  ["one byte too many", new Response(openStream(" ".repeat(262_145))), "256 KiB"],
])("%s is reported with its cause", async (_, response, cause) => {
  const failure = { code: "profile_unreachable", message: expect.stringContaining(cause) };
  await expect(fetchAnswering(response)).rejects.toMatchObject(failure);
});

test("a body that stalls is given up after 3 s, and its connection is closed", async () => {
  vi.useFakeTimers();
  const fetch = vi.fn(async (_url: string, _init: RequestInit) => new Response(openStream("{")));
  const outcome = fetchProfile(MERCHANT, { fetch }).catch((error) => error);
  await vi.advanceTimersByTimeAsync(3000);
  expect((await outcome).message).toContain("within 3 s");
  expect(fetch.mock.calls[0]?.[1]).toMatchObject({ redirect: "manual", signal: { aborted: true } });
});

test("a URL that the guard refuses is not fetched", async () => {
  const fetch = vi.fn();
  const url = "https://db.internal/.well-known/ucp";
  await expect(fetchProfile(url, { fetch })).rejects.toMatchObject({ code: "invalid_profile_url" });
  expect(fetch).not.toHaveBeenCalled();
});
