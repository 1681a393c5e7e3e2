import { env } from "cloudflare:workers";
import { MAX_QUERY_ROWS } from "@waybill/contracts";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { moreDatabases } from "../routing/databases.fixture.ts";
import { HOMES } from "./homes.ts";
import { QueryRefusal } from "./refusal.ts";
import { runQuery } from "./run-query.ts";

const one = { DB: env.DB };
let three: object;

const run = (sql, more = {}, bindings = three) => runQuery(bindings, { sql, ...more });
const COUNT = "SELECT count(*) AS n FROM orders";
const SUM = { combine: "SELECT sum(n) AS n FROM results" };
const numbers = (count) => `json_each('[' || substr(replace(hex(zeroblob(${count})), '00', ',0'), 2) || ']')`;

async function addOrders(db, prefix, count) {
  await db
    .prepare(
      `INSERT INTO orders (key, merchant, order_id, status, phase, total, registered, deleted, version, sequence,
        created_at, updated_at, snapshot_size)
      SELECT ?1 || key, 'shop', key, 'placed', 'open', key + 1, 0, 0, 1, 1, 0, 0, 0 FROM ${numbers(count)}`,
    )
    .bind(prefix)
    .run();
}

/** For the length of one test. */
async function addTerms(db, count) {
  await db
    .prepare(`INSERT INTO order_terms (term, order_key) SELECT 'term', printf('%06d', key) FROM ${numbers(count)}`)
    .run();
  onTestFinished(() => db.exec("DELETE FROM order_terms"));
}

/** A database that calls `spy` with the text of each statement, and with each answer's rows. */
function watched(db, spy) {
  const prepare = (text) => {
    spy.statement?.(text);
    const statement = db.prepare(text);
    const bind = statement.bind.bind(statement);
    statement.bind = (...values) => {
      const bound = bind(...values);
      const all = bound.all.bind(bound);
      bound.all = async () => {
        const answer = await all();
        spy.rows?.(answer.results);
        return answer;
      };
      return bound;
    };
    return statement;
  };
  return { prepare, batch: (batch) => db.batch(batch) };
}

const fail = () => Promise.reject(new Error("D1_ERROR: Network connection lost."));
const DOWN = { prepare: () => ({ bind: () => ({ all: fail, raw: fail }), raw: fail }), batch: fail };

beforeAll(async () => {
  three = { ...one, ...(await moreDatabases(3)) };
  for (const [number, db] of Object.values(three).entries()) {
    await addOrders(db, "abc"[number], number + 1);
    await db.exec("INSERT INTO merchants (profile, created_at) VALUES ('shop', 0)");
  }
  await env.DB.exec("INSERT INTO merchant_usage VALUES ('shop', 1, 0)");
});

test("every table has a home, and every home a table", async () => {
  const { results } = await env.DB.prepare(
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB '_cf*' AND name NOT GLOB 'sqlite*'",
  ).all();
  expect([...HOMES.keys()].sort()).toEqual([...results.map(({ name }) => name), "sqlite_schema"].sort());
});

describe("which databases are asked", () => {
  test("order data is read in each, and each row says whose it is", async () => {
    expect(await run(COUNT)).toMatchObject({
      columns: ["n", "database"],
      rows: [
        [1, 0],
        [2, 1],
        [3, 2],
      ],
      truncated: false,
      databases: [0, 1, 2],
      covers: "each",
    });
  });

  test("the only database adds no column, and can join any tables", async () => {
    expect(await run("SELECT count(*) AS n FROM orders JOIN merchant_usage USING (merchant)", {}, one)).toEqual({
      columns: ["n"],
      rows: [[1]],
      truncated: false,
      rows_read: expect.any(Number),
      databases: [0],
      covers: "all",
    });
  });

  test.each([
    "SELECT count(*) FROM order_list",
    "SELECT count(key) FROM 'ORDERS'",
    "SELECT (SELECT max(total) FROM orders)",
    "SELECT count(*) FROM merchants JOIN orders ON merchant = profile",
  ])("%s is asked of each", async (sql) => {
    expect((await run(sql)).databases).toEqual([0, 1, 2]);
  });

  test.each([
    "SELECT 1 AS orders -- FROM orders",
    "WITH orders AS (SELECT 1) SELECT count(*) FROM orders",
    "SELECT count(*) FROM merchants",
    "SELECT count(*) FROM merchants JOIN merchant_usage ON merchant = profile",
    "SELECT count(*) FROM sqlite_master WHERE name = 'orders'",
  ])("%s is asked once", async (sql) => {
    expect(await run(sql)).toMatchObject({ rows: [[1]], databases: [0], covers: "all" });
  });

  test("a named database is asked alone, even while the others are down", async () => {
    const result = await run(COUNT, { database: 2 }, { ...three, DB: DOWN, DB_1: DOWN });
    expect(result).toMatchObject({ columns: ["n"], rows: [[3]], databases: [2], covers: "one" });
  });

  test("a database that does not exist is refused", async () => {
    await expect(run(COUNT, { database: 3 })).rejects.toEqual(
      new QueryRefusal("There is no database 3. They are numbered 0 to 2."),
    );
    await expect(run(COUNT, { database: 1 }, one)).rejects.toThrow("The only one is number 0");
  });

  test("order data is joined to a table of the main database only there", async () => {
    const sql = "SELECT count(*) FROM orders JOIN merchant_usage USING (merchant)";
    for (const more of [{}, SUM, { database: 1 }]) {
      await expect(run(sql, more)).rejects.toThrow("merchant_usage is empty outside database 0");
    }
    expect(await run(sql, { database: 0 })).toMatchObject({ rows: [[1]], covers: "one" });
  });

  test("a table without a home is read only in a named database", async () => {
    await env.DB.exec("CREATE TABLE notes (note)");
    onTestFinished(() => env.DB.exec("DROP TABLE notes"));
    await expect(run("SELECT * FROM notes")).rejects.toThrow("does not know which databases hold notes");
    expect((await run("SELECT * FROM notes", { database: 0 })).columns).toEqual(["note"]);
  });

  test.each([{}, SUM, { database: 1 }])("a database that does not answer fails the query (%j)", async (more) => {
    const attempt = run(COUNT, more, { ...three, DB_1: DOWN });
    await expect(attempt).rejects.toMatchObject({ name: "DatabaseOutage", database: 1 });
  });

  test("a database that lacks a migration is at fault, not the query", async () => {
    await three.DB_2.exec("ALTER TABLE trash RENAME TO later");
    onTestFinished(() => three.DB_2.exec("ALTER TABLE later RENAME TO trash"));
    await expect(run("SELECT * FROM trash")).rejects.toMatchObject({ kind: "unmigrated", database: 2 });
  });

  test("the cost is judged by each database's own tables", async () => {
    await addTerms(three.DB_2, 10_000);
    const sql = "SELECT count(*) FROM order_terms a, order_terms b";
    await expect(run(sql)).rejects.toThrow("50 million rows");
    expect((await run(sql, { database: 1 })).rows).toEqual([[0]]);
  });
});

describe("the caps hold for all databases together", () => {
  test("rows", async () => {
    await addTerms(three.DB, 600);
    await addTerms(three.DB_2, 400);
    expect(await run("SELECT * FROM order_terms")).toMatchObject({ rows: { length: 1000 }, truncated: false });
    await addTerms(three.DB_1, 1);
    expect(await run("SELECT * FROM order_terms")).toMatchObject({ rows: { length: 1000 }, truncated: true });
  });

  test("bytes, of which one database can have more than an even share", async () => {
    const wide = "SELECT key, hex(zeroblob(450000)) FROM orders";
    const keysOf = ({ rows, truncated }) => [rows.map(([key]) => key), truncated];
    expect(keysOf(await run(wide))).toEqual([["a0", "b0", "b1", "c0"], true]);
    expect(keysOf(await run(`${wide} WHERE key >= 'c'`))).toEqual([["c0", "c1", "c2"], false]);
  });
});

describe("combine", () => {
  test("gives the whole, from one database or several", async () => {
    expect(await run(COUNT, SUM)).toMatchObject({ columns: ["n"], rows: [[6]], databases: [0, 1, 2], covers: "all" });
    expect(await run(COUNT, SUM, one)).toMatchObject({ columns: ["n"], rows: [[1]], databases: [0], covers: "all" });
    expect(await run(COUNT, { ...SUM, database: 1 })).toMatchObject({ rows: [[2]], databases: [1], covers: "one" });
  });

  test("results has the same columns however many databases there are", async () => {
    const all = { combine: "SELECT * FROM results" };
    for (const bindings of [one, three]) {
      expect((await run(COUNT, all, bindings)).columns).toEqual(["n", "database"]);
      expect((await run("SELECT profile FROM merchants", all, bindings)).rows).toEqual([["shop"]]);
    }
  });

  test("values keep their type and every digit", async () => {
    const values = `2.0, 2, '2', NULL, x'00ff', x'', 9007199254740993, 0.1 + 0.2, 1e-300, -9e999, json('[1]'), 'null',
      'é"\\' || char(10, 128230), ''`;
    const names = "a, b, c, d, e, f, g, h, i, j, k, l, m, n";
    const table = `WITH t (${names}) AS (SELECT ${values})`;
    const quoted = names.replace(/\w/g, "quote($&)");
    const { rows } = await run(`${table} SELECT * FROM t`, { combine: `SELECT ${quoted} FROM results` });
    expect(rows).toEqual((await run(`${table} SELECT ${quoted} FROM t`)).rows);
  });

  test("a repeated name, even database, means its first column, and the later ones are numbered", async () => {
    const sql = `SELECT 'mine' AS database, 1 AS "a""; b", 2 AS "a""; b", count(*) FROM orders`;
    const plain = await run(sql);
    expect(plain.columns).toEqual(["database", 'a"; b', 'a"; b', "count(*)", "database"]);
    expect(plain.rows[2]).toEqual(["mine", 1, 2, 3, 2]);
    expect(await run(sql, { combine: "SELECT * FROM results" })).toMatchObject({
      columns: plain.columns,
      rows: plain.rows,
    });
    const combine = `SELECT database, "a""; b:1", "count(*)" FROM results WHERE "database:1" = 2`;
    expect((await run(sql, { combine })).rows).toEqual([["mine", 2, 3]]);
  });

  test("takes no rows, and 99 columns", async () => {
    expect((await run("SELECT key FROM orders WHERE 0", { combine: "SELECT count(*) FROM results" })).rows).toEqual([
      [0],
    ]);
    const columns = Array.from({ length: 99 }, (_, index) => `total AS t${index}`);
    expect((await run(`SELECT ${columns} FROM orders`, { combine: "SELECT sum(t98) FROM results" })).rows).toEqual([
      [10],
    ]);
  });

  test("its own result is capped, and hides checkout keys", async () => {
    await addTerms(three.DB_1, 1500);
    const { rows, truncated } = await run("SELECT order_key || '?key=0a1b' AS id FROM order_terms", {
      combine: "SELECT id FROM results ORDER BY id DESC",
    });
    expect([rows.length, rows[0], truncated]).toEqual([MAX_QUERY_ROWS, ["001499?key=hidden"], true]);
  });

  test("takes 100,000 rows and 8 MB, however they are spread, and refuses more", async () => {
    await addTerms(three.DB, 10_000);
    await addTerms(three.DB_2, 90_000);
    const padded = (width) => `SELECT 1 AS n, printf('%${width}s', order_key) FROM order_terms`;
    expect((await run(padded(75), SUM)).rows).toEqual([[100_000]]);
    await expect(run(padded(77), SUM)).rejects.toThrow("would give a false answer");
    await addTerms(three.DB_1, 1);
    await expect(run(padded(1), SUM)).rejects.toThrow("more than 100,000 rows or 8 MB");
  });

  test("its cost is judged by the rows that it gets", async () => {
    const over = (combine) => run("SELECT order_key FROM order_terms", { combine });
    const product = "SELECT count(*) FROM results a, results b";
    expect((await over(product)).rows).toEqual([[0]]);
    await addTerms(three.DB_1, 10_000);
    await expect(over(product)).rejects.toThrow(/^In combine: .*50 million rows/);
    expect((await over("SELECT count(*) FROM results a JOIN results b USING (order_key)")).rows).toEqual([[10_000]]);
    expect((await over("SELECT max(n) FROM results, (SELECT count(*) AS n FROM results)")).rows).toEqual([[10_000]]);
  });

  test.each([
    ["DELETE FROM orders", "Only one read-only statement"],
    ["SELECT 1); DELETE FROM orders; SELECT (1", "Only one read-only statement"],
    ["", "Only one read-only statement"],
    ["SELECT ?2", "no parameters"],
    ["SELECT * FROM withheld", "cannot be read"],
    ["WITH c(n) AS (SELECT n FROM results UNION SELECT n + 1 FROM c WHERE n < 9) SELECT * FROM c", "Recursive"],
    ["SELECT count(*) FROM order_list", "Only the table results"],
    ["SELECT * FROM results, merchants", "Only the table results"],
    ["SELECT * FROM sqlite_master", "Only the table results"],
    ["SELECT * FROM pragma_table_info('orders')", "Only the table results"],
    ["SELECT nothing_here FROM results", "no such column: nothing_here"],
  ])("%j is refused before the other databases are asked", async (combine, message) => {
    const attempt = run(COUNT, { combine }, { ...three, DB_1: DOWN });
    await expect(attempt).rejects.toThrow(QueryRefusal);
    await expect(attempt).rejects.toThrow(new RegExp(`^In combine: .*${message}`));
  });
});

describe("with 100 databases", () => {
  /** Two real ones stand for the 99 others, which are only read. */
  const hundred = (spy) =>
    Object.fromEntries(
      Array.from({ length: 100 }, (_, number) =>
        number === 0 ? ["DB", watched(env.DB, spy)] : [`DB_${number}`, watched(three[`DB_${2 - (number % 2)}`], spy)],
      ),
    );

  test("a query is checked once, and costs each at most two statements", async () => {
    const statements = [];
    const bindings = hundred({ statement: (text) => statements.push(text) });
    const result = await run(`${COUNT} a, orders b`, SUM, bindings);
    expect([result.rows, result.databases.length]).toEqual([[[1 + 50 * 4 + 49 * 9]], 100]);
    expect(statements.filter((text) => text.startsWith("EXPLAIN"))).toHaveLength(8);
    expect(statements.length).toBeLessThan(220);
  });

  test("what reaches the Worker does not grow with their number", async () => {
    await addTerms(three.DB_1, 1000);
    await addTerms(three.DB_2, 1000);
    let bytes = 0;
    const bindings = hundred({ rows: (rows) => (bytes += JSON.stringify(rows).length) });
    const sql = "SELECT 1 AS n, hex(zeroblob(2500)) FROM order_terms";
    expect(await run(sql, {}, bindings)).toMatchObject({ truncated: true, databases: { length: 100 } });
    await expect(run(sql, SUM, bindings)).rejects.toThrow("would give a false answer");
    expect(bytes).toBeGreaterThan(12e6);
    expect(bytes).toBeLessThan(26e6);
  });
});
