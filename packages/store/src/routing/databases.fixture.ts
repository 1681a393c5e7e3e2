import { applyD1Migrations } from "cloudflare:test";
import { env } from "cloudflare:workers";

/** Drops what an earlier test has left in a database, and migrates it. */
export async function resetDatabase(db) {
  const { results: leftovers } = await db
    .prepare(
      "SELECT type, name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB '_cf*' AND name NOT GLOB 'sqlite*'",
    )
    .all();
  const drops = leftovers.map(({ type, name }) => `DROP ${type} IF EXISTS "${name}"`);
  await db.batch(["PRAGMA defer_foreign_keys = true", ...drops].map((sql) => db.prepare(sql)));
  await applyD1Migrations(db, []);
  await db.batch(
    env.MIGRATIONS.flatMap(({ name, queries }) => [
      ...queries.map((sql) => db.prepare(sql)),
      db.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name),
    ]),
  );
}

const migrated = new Set();

/** Emptying is quicker than migrating again. */
async function emptyDatabase(db) {
  const tables = `SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '[a-z]*' AND name NOT GLOB 'sqlite*'
    AND name <> 'd1_migrations'`;
  await db.exec((await db.prepare(tables).raw()).map(([name]) => `DELETE FROM ${name};`).join(" "));
}

/** The bindings from `DB_{first}` up, empty and migrated, that make `count` databases with the main one. At most 64. */
export async function moreDatabases(count, first = 1) {
  const bindings = {};
  for (let number = first; number < count; number++) {
    await (migrated.has(number) ? emptyDatabase : resetDatabase)(env[`SPARE_${number}`]);
    migrated.add(number);
    bindings[`DB_${number}`] = env[`SPARE_${number}`];
  }
  return bindings;
}
