import { env } from "cloudflare:workers";
import { MAX_QUERY_ROWS } from "@waybill/contracts";
import { beforeAll, describe, expect, test } from "vitest";
import { checkProgram } from "./check-program.ts";
import { checkText } from "./check-text.ts";
import { QueryRefusal } from "./refusal.ts";
import { runQuery } from "./run-query.ts";
import { describeSchema } from "./schema.ts";

const run = (sql) => runQuery({ DB: env.DB }, { sql });
const marks = async () => (await env.DB.prepare("SELECT name, value FROM marks").all()).results;
const DIGITS = "WITH d(n) AS (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9))";

beforeAll(async () => {
  await env.DB.batch([
    env.DB.prepare("INSERT INTO marks VALUES ('kept', 1)"),
    env.DB.prepare("INSERT INTO secrets (owner, sealed) VALUES ('sub_1', 'ciphertext')"),
    env.DB.prepare("CREATE VIEW innocent AS SELECT sealed FROM secrets"),
  ]);
});

describe("ordinary queries", () => {
  test.each([
    ["-- why\nSELECT 1 /* a; b */ ; ; -- done", [[1]]],
    ["SELECT 1 /* never closed", [[1]]],
    [
      "select 'it''s; DELETE FROM marks', 'secrets', 'with recursive'",
      [["it's; DELETE FROM marks", "secrets", "with recursive"]],
    ],
    ["SELECT 'a\\', 2", [["a\\", 2]]],
    ["SELECT replace('a-b', '-', '+') AS replace", [["a+b"]]],
    ['SELECT 1 AS "delete", 2 AS [update;], 3 AS `insert`, 4 AS secrets', [[1, 2, 3, 4]]],
    [
      "VALUES (1, 'a'), (2, NULL)",
      [
        [1, "a"],
        [2, null],
      ],
    ],
    ["WITH a AS (SELECT 1 AS n), b AS MATERIALIZED (SELECT n + 1 AS n FROM a) SELECT n FROM b", [[2]]],
    [
      `${DIGITS} SELECT n, sum(n) OVER (ORDER BY n) FROM d ORDER BY n DESC LIMIT 2`,
      [
        [9, 45],
        [8, 36],
      ],
    ],
    ["SELECT 2 UNION SELECT 3 UNION SELECT 1 ORDER BY 1 DESC", [[3], [2], [1]]],
    ["SELECT value ->> '$.a' FROM json_each('[{\"a\":1.5}]')", [[1.5]]],
    ["SELECT name FROM pragma_table_info('marks')", [["name"], ["value"]]],
    ["SELECT name FROM sqlite_master WHERE name = 'secrets'", [["secrets"]]],
    ["SELECT x'00ff', 9007199254740993, '12'", [["00FF", "9007199254740993", "12"]]],
  ])("%s", async (sql, rows) => {
    expect(await run(sql)).toMatchObject({ rows, truncated: false });
  });

  test("columns keep their names and their order, repeated or numeric", async () => {
    const { columns, rows } = await run("SELECT 'x' AS a, 2, 1, 'y' AS a, m.name, m.name, count(*) FROM marks m");
    expect(columns).toEqual(["a", "2", "1", "a", "name", "name", "count(*)"]);
    expect(rows).toEqual([["x", 2, 1, "y", "kept", "kept", 1]]);
  });

  test("a result can have 99 columns", async () => {
    const numbers = Array.from({ length: 99 }, (_, index) => index);
    expect((await run(`SELECT ${numbers}`)).rows).toEqual([numbers]);
  });

  test("an empty result still has its columns", async () => {
    expect(await run("SELECT name, value FROM marks WHERE 0")).toMatchObject({ columns: ["name", "value"], rows: [] });
  });

  test("the rows that D1 read are reported", async () => {
    expect((await run("SELECT count(*) FROM sqlite_master")).rows_read).toBeGreaterThan(20);
  });

  test("checkout keys are hidden", async () => {
    const { rows } = await run(`SELECT '{"checkout_id":"c1?key=0a1b","n":1}'`);
    expect(rows).toEqual([['{"checkout_id":"c1?key=hidden","n":1}']]);
  });

  test.each([
    ["SELECT nothing_here FROM marks", /no such column: nothing_here/],
    ["SELECT FROM", /syntax error/],
    ["SELECT json('{')", /malformed JSON/],
    ["SELECT 'open", /unclosed '/],
    ["SELECT ?", /no parameters/],
    ["SELECT zeroblob(2000000000)", /too big/],
    ["SELECT load_extension('x')", /refused/],
    [" -- nothing", /Only one/],
    [`SELECT '${"x".repeat(60_000)}'`, /at most 50000 bytes/],
  ])("a mistake is explained (%#)", async (sql, message) => {
    await expect(run(sql)).rejects.toThrow(QueryRefusal);
    await expect(run(sql)).rejects.toThrow(message);
  });
});

describe("caps", () => {
  test("rows stop at the cap, in the order asked for", async () => {
    const { rows, truncated } = await run(
      `${DIGITS} SELECT a.n * 1000 + b.n * 100 + c.n * 10 + e.n AS n FROM d a, d b, d c, d e ORDER BY 1 DESC`,
    );
    expect(rows).toEqual(Array.from({ length: MAX_QUERY_ROWS }, (_, index) => [9999 - index]));
    expect(truncated).toBe(true);
  });

  test("exactly as many rows as the cap is not truncated", async () => {
    expect((await run(`${DIGITS} SELECT 1 FROM d a, d b, d c`)).truncated).toBe(false);
  });

  test("bytes stop at the cap", async () => {
    const { rows, truncated } = await run(`${DIGITS} SELECT n, hex(zeroblob(450000)) FROM d`);
    expect([rows.map(([n]) => n), truncated]).toEqual([[0, 1, 2, 3], true]);
  });
});

describe("cost", () => {
  const TEN_WAYS = "d a, d b, d c, d e, d f, d g, d h, d i, d j, d k";

  beforeAll(async () => {
    await env.DB.exec(
      `${DIGITS} INSERT INTO order_terms (term, order_key) SELECT a.n || b.n || c.n || e.n, 'ord_' || a.n || b.n || c.n || e.n FROM d a, d b, d c, d e`,
    );
  });

  test.each([
    `${DIGITS} SELECT count(*) FROM ${TEN_WAYS}`,
    `${DIGITS}, e AS MATERIALIZED (SELECT a.n FROM d a, d b, d c) SELECT count(*) FROM e x, e y, e AS z`,
    "WITH d AS (SELECT 1 n UNION SELECT 2 UNION SELECT 3 UNION SELECT 4), e AS MATERIALIZED (SELECT 1 FROM d a, d b, d c, d f) SELECT count(*) FROM e a, e b, e c, e f",
    "SELECT count(*) FROM order_terms a, order_terms b",
    "SELECT count(*) FROM order_terms a JOIN order_terms b ON a.term || '' < b.order_key || ''",
    "SELECT max((SELECT count(*) FROM order_terms b WHERE instr(b.term, a.term))) FROM order_terms a",
    `SELECT count(*) FROM ${["a", "b", "c"].map((alias) => `json_each('[${Array(400).fill(0)}]') ${alias}`)}`,
  ])("a query that would hog D1 is refused (%#)", async (sql) => {
    await expect(run(sql)).rejects.toThrow(/50 million rows/);
  });

  test.each([
    "SELECT count(*) FROM order_terms a JOIN order_terms b USING (order_key)",
    "SELECT count(*) FROM order_terms, marks",
    "WITH t AS (SELECT count(*) AS n FROM order_terms) SELECT max(term / n) FROM order_terms, t",
    "SELECT max((SELECT count(*) FROM order_terms b WHERE b.order_key = a.order_key)) FROM order_terms a",
    "SELECT count(*) FROM order_terms WHERE term IN (SELECT substr(order_key, 5) FROM order_terms)",
    `${DIGITS} SELECT a.n FROM ${TEN_WAYS}`,
  ])("a query that ends soon is run (%#)", async (sql) => {
    expect((await run(sql)).rows.length).toBeGreaterThan(0);
  });
});

describe("writes", () => {
  const writes = [
    "DELETE FROM marks",
    "WITH x AS (SELECT 1) DELETE FROM marks RETURNING name",
    "WITH x AS (SELECT 1) UPDATE marks SET value = 2",
    "WITH x AS (SELECT 1) REPLACE INTO marks VALUES ('kept', 2)",
    "SELECT 1; DELETE FROM marks",
    "SELECT 1; SELECT 2",
    "select 1); delete from marks; select * from (select 1",
    "SELECT '\\'; DELETE FROM marks; --'",
    "SELECT 1 /* /* */; DROP TABLE marks; /* */",
    "SELECT [a]]; DROP TABLE marks",
    "SELECT $a('); DROP TABLE marks; --')",
    "PRAGMA foreign_keys = OFF",
    "SELECT * FROM pragma_optimize",
    "EXPLAIN DELETE FROM marks",
  ];

  test.each(writes)("the text guard alone refuses %s", (sql) => {
    expect(() => checkText(sql)).toThrow(QueryRefusal);
  });

  test.each([
    "DELETE FROM marks",
    "DELETE FROM marks WHERE value = 1 RETURNING name",
    "UPDATE marks SET value = 2",
    "REPLACE INTO marks VALUES ('kept', 2)",
    "SELECT 1; DELETE FROM marks",
    "SELECT 1; DELETE FROM marks; SELECT ?1",
    "SELECT * FROM (select 1); delete from marks; select * from (select 1) LIMIT ?1",
  ])("the program guard alone refuses %s", async (sql) => {
    await expect(checkProgram(env.DB, sql)).rejects.toThrow(/read-only|only the last statement/);
    expect(await marks()).toEqual([{ name: "kept", value: 1 }]);
  });
});

test.each([
  "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT * FROM c",
  "with/**/ReCuRsIvE c(n) AS (SELECT 1) SELECT * FROM c",
  "WITH c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT count(*) FROM c",
  "WITH \"C\"(n) AS (SELECT 1 UNION SELECT n + 1 FROM 'c' WHERE n < 3) SELECT * FROM [c]",
  "SELECT 1 WHERE 2 IN (WITH c(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT n FROM c)",
  "SELECT (WITH c(n) AS MATERIALIZED (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT max(n) FROM c)",
])("recursion is refused: %s", async (sql) => {
  await expect(run(sql)).rejects.toThrow(/Recursive queries are refused/);
});

test.each([
  "SELECT * FROM secrets",
  'SELECT * FROM main."SECRETS"',
  "SELECT * FROM 'secrets'",
  "SELECT sealed FROM marks, ('secrets')",
  "SELECT (SELECT count(*) FROM marks, 'secrets' WHERE sealed LIKE 'c%')",
  "SELECT * FROM innocent",
  "SELECT * FROM sqlite_dbpage",
  "SELECT * FROM 'dbstat'",
])("secrets cannot be read: %s", async (sql) => {
  await expect(run(sql)).rejects.toThrow(/cannot be (read from|used in) the console/);
});

test("every table and view in the schema panel can be queried", async () => {
  const relations = await describeSchema(env.DB);
  expect(relations.map(({ name }) => name)).toEqual(expect.arrayContaining(["orders", "shipments"]));
  for (const { name, columns } of relations.filter(({ name }) => name !== "innocent")) {
    expect((await run(`SELECT * FROM ${name}`)).columns).toEqual(columns);
  }
});
