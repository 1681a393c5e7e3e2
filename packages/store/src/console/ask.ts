import { numberAmongSeveral } from "../sql/numbered.ts";
import { DatabaseOutage, outageKindOf } from "../sql/outage.ts";
import { QueryRefusal } from "./refusal.ts";

/** These result codes blame the query. Any other failure is D1's, and worth trying again. */
const QUERY_ERROR = /^(?:D1_ERROR: )?(.*?)(?: at offset \d+)?: SQLITE_(?:ERROR|AUTH|TOOBIG|MISMATCH|RANGE|NOMEM)/s;

/**
 * The console's `callDatabase`. The SQL is a user's, so an unknown table is their mistake, and it may take all the time
 * that D1 allows. Once it has compiled, though, a database that lacks one of its tables lacks a migration.
 *
 * @throws {QueryRefusal | DatabaseOutage}
 */
export async function ask<Result>(
  db: D1Database,
  stage: "compiling" | "running",
  call: () => Promise<Result>,
): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    const reason = error instanceof Error ? QUERY_ERROR.exec(error.message)?.[1] : undefined;
    const kind = outageKindOf(error);
    if (reason !== undefined && !(stage === "running" && kind === "unmigrated")) {
      throw new QueryRefusal(`SQLite refused the query: ${reason}.`);
    }
    throw kind ? new DatabaseOutage(kind, error, numberAmongSeveral(db)) : error;
  }
}
