import type { QueryInput, QueryResult } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { databaseAt, databasesOf } from "../routing/databases.ts";
import { checkCost } from "./check-cost.ts";
import { checkDatabaseExists, chooseDatabases } from "./choose-databases.ts";
import { combineRows } from "./combine.ts";
import { compile } from "./compile.ts";
import { showRows } from "./show-rows.ts";

/**
 * Runs one read-only statement from a user, if both guards pass it, in the databases that hold what it reads.
 *
 * @throws {QueryRefusal} for anything wrong with the query.
 * @throws {DatabaseOutage} if a database that it needs does not answer.
 */
export async function runQuery(bindings: Bindings, { sql, database, combine }: QueryInput): Promise<QueryResult> {
  const count = databasesOf(bindings).length;
  checkDatabaseExists(database, count);
  const compiler = databaseAt(bindings, database ?? 0);
  const query = await compile(compiler, sql);

  const { databases, covers } = chooseDatabases(query.tables, count, database);
  const asked = databases.map((number) => databaseAt(bindings, number));
  await checkCost(asked, query);

  if (combine === undefined) return { ...(await showRows(compiler, asked, query)), databases, covers };
  const combined = await combineRows(compiler, asked, query, combine);
  return { ...combined, databases, covers: covers === "each" ? "all" : covers };
}
