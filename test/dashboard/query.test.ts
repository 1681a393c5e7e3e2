import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bindingOf } from "@waybill/contracts";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runWaybill } from "../cli/waybill.fixture.ts";
import { type Pipeline, startPipeline } from "../support/pipeline.ts";
import { chromiumPath, launchChromium, signInWith } from "./chromium.fixture.ts";

const sql = "SELECT kind, sum(count) AS n FROM activity GROUP BY kind";
const combine = "SELECT kind, sum(n) AS n FROM results GROUP BY kind";
const stateDir = mkdtempSync(join(tmpdir(), "waybill-query-"));
let p: Pipeline;

beforeAll(async () => {
  p = await startPipeline({ stateDir, cron: "manual", settings: { WAYBILL_DATABASES: "3" } });
  for (const number of [0, 1, 2]) {
    const db = await p.miniflare.getD1Database(bindingOf(number), "waybill-consumer");
    await db.exec(`INSERT INTO activity VALUES (0, 'delivery', 'applied', ${10 ** number}, 0, 0)`);
  }
});
afterAll(async () => {
  await p.stop();
  rmSync(stateDir, { recursive: true });
});

test("the API takes database and combine, and says what it asked", async () => {
  expect(await p.api("POST", "/query", { sql, combine })).toMatchObject({
    rows: [["delivery", 111]],
    databases: [0, 1, 2],
    covers: "all",
  });
  expect(await p.api("POST", "/query", { sql, database: 1 })).toMatchObject({ rows: [["delivery", 10]] });
});

test.each([3, -1, 1.5, "1"])("database %j is a 400 that names the field", async (database) => {
  const { status, text } = await p.request("POST", "/query", { sql, database });
  expect([status, text]).toEqual([400, expect.stringContaining("database")]);
});

test("a database that cannot answer is a 503 that names it", async () => {
  const db = await p.miniflare.getD1Database(bindingOf(2), "waybill-consumer");
  await db.exec("ALTER TABLE activity RENAME TO later");
  onTestFinished(() => db.exec("ALTER TABLE later RENAME TO activity"));
  const { status, text } = await p.request("POST", "/query", { sql, combine });
  expect([status, text]).toEqual([503, expect.stringContaining("database 2")]);
});

test("CSV says which databases it is from", async () => {
  const csv = (body) =>
    p.request("POST", "/query", body, { authorization: `Bearer ${p.readToken}`, accept: "text/csv" });
  const each = await csv({ sql });
  expect(each.text).toBe("kind,n,database\r\ndelivery,1,0\r\ndelivery,10,1\r\ndelivery,100,2\r\n");
  expect(Object.fromEntries(each.headers)).toMatchObject({ "waybill-databases": "0,1,2", "waybill-covers": "each" });
  expect((await csv({ sql, database: 2 })).headers.get("content-disposition")).toContain(
    "waybill-query-database-2.csv",
  );
});

test("the command has both flags, and says when a result is a part", async () => {
  const query = (...flags) => runWaybill(["query", sql, ...flags], { WAYBILL_STATE_DIR: stateDir });
  expect((await query()).stderr).toMatch(/Asked all 3 databases.*Use --combine/s);
  const whole = await query("--combine", combine, "--csv");
  expect([whole.stdout, whole.stderr]).toEqual(["kind,n\ndelivery,111\n", "Asked all 3 databases.\n"]);
  expect(await query("--database", "0", "--csv")).toMatchObject({
    stdout: "kind,n\ndelivery,1\n",
    stderr: expect.stringContaining("only database 0"),
  });
  expect((await query("--database", "main")).code).toBe(2);
});

test.skipIf(!chromiumPath)("the page says what it asked, and saves both fields", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const submit = async (button, words) => {
    await page.getByRole("button", { name: button, exact: true }).click();
    await page.locator("main").getByText(words).waitFor();
    return page.locator("tbody td").allTextContents();
  };
  await page.goto(p.dashboard);
  await signInWith(page, p.adminToken);
  await page.goto(`${p.dashboard}/query`);

  await page.getByLabel("SQL").fill(sql);
  await page.getByLabel("Chart", { exact: true }).selectOption("bar");
  expect(await submit("Run", "Each database answered for itself")).toHaveLength(9);
  expect(await page.locator(".chart rect title").allTextContents()).toEqual(
    [1, 10, 100].map((n, database) => `delivery (database ${database}) · n: ${n}`),
  );
  await page.getByLabel("Combine").fill(combine);
  expect(await submit("Run", /^1 row, .* in all 3 databases/)).toEqual(["delivery", "111"]);

  await page.getByLabel("Database", { exact: true }).selectOption("2");
  await page.getByLabel("Name to save as").fill("Third");
  expect(await submit("Save", "This is database 2 alone, one of 3.")).toEqual(["delivery", "100"]);
  expect(await page.getByLabel("Combine").inputValue()).toBe(combine);
});
