/** The transaction was rolled back because something it relied on had changed. Read again, and try again. */
export class ConflictError extends Error {
  override readonly name = "ConflictError";
}

/** SQL that rolls the transaction back if `FROM ${source}` has any row, and otherwise writes nothing. */
export function conflictIfAny(source: string): string {
  return `INSERT INTO conflicts SELECT 1 FROM ${source} LIMIT 1`;
}

/** Runs statements in one round trip and one transaction. */
export async function transact(db: D1Database, statements: D1PreparedStatement[]): Promise<D1Result[]> {
  if (statements.length === 0) return [];
  try {
    return await db.batch(statements);
  } catch (error) {
    if (!String(error).includes("concurrent_write")) throw error;
    throw new ConflictError("Another writer got there first", { cause: error });
  }
}

export function rowsOf<Row>(...results: Array<D1Result | undefined>): Row[] {
  return results.flatMap((result) => (result?.results ?? []) as Row[]);
}

/** Tells an outage, which is worth waiting out, from a fault in the work itself. */
export async function isReachable(db: D1Database): Promise<boolean> {
  try {
    await db.prepare("SELECT 1 FROM conflicts").run();
    return true;
  } catch {
    return false;
  }
}
