import { env } from "cloudflare:workers";
import { beforeEach, expect, test } from "vitest";
import { deleteSavedQuery, listSavedQueries, saveQuery } from "./saved-queries.ts";

const PLAIN = { name: "Mine", sql: "SELECT 1 AS n" };
const FULL = { ...PLAIN, database: 0, combine: "SELECT sum(n) FROM results" };
const countOptions = () => env.DB.prepare("SELECT count(*) AS n FROM saved_query_options").first("n");

beforeEach(async () => {
  await env.DB.exec("DELETE FROM saved_queries; DELETE FROM saved_query_options");
  await saveQuery(env.DB, FULL, 1);
});

test("a query keeps its database and combine until it is saved without them", async () => {
  expect(await listSavedQueries(env.DB)).toEqual([FULL]);
  await saveQuery(env.DB, PLAIN, 1);
  expect(await listSavedQueries(env.DB)).toEqual([PLAIN]);
});

test("version 0.1 can still replace a query, which then has neither", async () => {
  await env.DB.exec("REPLACE INTO saved_queries SELECT 'Mine', 'SELECT 2', 2");
  expect(await listSavedQueries(env.DB)).toEqual([{ name: "Mine", sql: "SELECT 2" }]);
});

test("deleting a query leaves nothing of it", async () => {
  await deleteSavedQuery(env.DB, "Mine");
  expect([await listSavedQueries(env.DB), await countOptions()]).toEqual([[], 0]);
});

test("a combine that writes is not saved", async () => {
  await expect(saveQuery(env.DB, { ...FULL, combine: "DELETE FROM orders" }, 2)).rejects.toThrow(/^In combine: Only/);
  expect(await listSavedQueries(env.DB)).toEqual([FULL]);
});

test("nothing of a query beyond the hundredth is saved", async () => {
  await env.DB.exec(`INSERT INTO saved_queries SELECT key, 'SELECT 1', 0 FROM json_each('[${Array(99).fill(0)}]')`);
  await expect(saveQuery(env.DB, { ...FULL, name: "Another" }, 2)).rejects.toThrow("saved already");
  expect(await countOptions()).toBe(1);
});
