import { callDatabase } from "./outage.ts";
import { Sql, sql } from "./statement.ts";

/** The transaction was rolled back because something it relied on had changed. Read again, and try again. */
export class ConflictError extends Error {
  override readonly name = "ConflictError";
}

/** Rolls the transaction back with a `ConflictError` if any condition holds, and otherwise writes nothing. */
export function conflictIf(first: Sql, ...others: Array<Sql | false>): Sql {
  const condition = others.reduce<Sql>((any, other) => (other ? sql`${any} OR ${other}` : any), first);
  return sql`INSERT INTO conflicts SELECT 1 WHERE ${condition}`;
}

/** A part of a transaction: a statement, several, or none. Write an optional one as `value && sql`…``. */
export type Step = Sql | readonly Step[] | undefined | null | false;

/** What the statements of one step returned and changed, together. */
export interface StepResult {
  rows: unknown[];
  changes: number;
}

/** Runs steps in one round trip and one transaction, and gives one result for each. */
export async function transact(db: D1Database, steps: readonly Step[]): Promise<StepResult[]> {
  const prepare = (step: Step): D1PreparedStatement[] =>
    step instanceof Sql ? [step.prepare(db)] : (step || []).flatMap(prepare);
  const prepared = steps.map(prepare);
  const results = await commit(db, prepared.flat());
  return prepared.map(({ length }) => {
    const own = results.splice(0, length);
    return { rows: own.flatMap((each) => each.results), changes: own.reduce((sum, { meta }) => sum + meta.changes, 0) };
  });
}

async function commit(db: D1Database, statements: D1PreparedStatement[]): Promise<D1Result[]> {
  if (statements.length === 0) return [];
  try {
    return await callDatabase(db, () => db.batch(statements));
  } catch (error) {
    if (!String(error).includes("concurrent_write")) throw error;
    throw new ConflictError("Another writer got there first", { cause: error });
  }
}

export function rowsOf<Row>(...results: Array<StepResult | undefined>): Row[] {
  return results.flatMap((result) => (result?.rows ?? []) as Row[]);
}
