import type { Place, RestoreProgress } from "@waybill/contracts";
import type { Scope } from "../bindings.ts";
import { numberOf } from "../sql/numbered.ts";
import { type Sql, sql } from "../sql/statement.ts";
import { follow, type Restore, standsAt } from "./state.ts";
import {
  between,
  cellsOf,
  keyOf,
  named,
  numbersIn,
  type Reach,
  type Schema,
  selectCells,
  type Table,
  tableIn,
} from "./tables.ts";

/** Work in one database, done a stretch at a time so that no statement is long. Doing a stretch twice does no harm. */
export interface RestoreTask {
  /** Where it is done: in each database, unless given. */
  reach?: Reach;
  /** The one that it goes through. Without any, all of the work is one stretch. */
  table?: string;
  /** `stretch` is a condition on the table's key. A run keeps to 250 statements, the rest of an invocation's 1,000. */
  run(scope: Scope, stretch: Sql): Promise<TaskResult>;
}

export interface TaskResult
  extends Partial<Pick<RestoreProgress, "erased" | "replayed" | "merged" | "advanced" | "stranded_keys">> {
  /** Where the task stopped, if that was before the end of the stretch. */
  stoppedAt?: Place | undefined;
  /** It has done some of its work, and needs the same stretch again. */
  again?: boolean;
}

/** A task is finished in every database before the next begins in any. */
export function scheduleTasks(tasks: RestoreTask[], databases: number): Array<{ task: RestoreTask; database: number }> {
  return tasks.flatMap((task) => numbersIn(task.reach ?? "each", databases).map((database) => ({ task, database })));
}

const STRETCH_ROWS = 2000;

/** Runs a task on the stretch that follows `after`, and says what the next follows. */
type RunStretch = (
  scope: Scope,
  task: RestoreTask,
  after: Place | null,
) => Promise<TaskResult & { next: Place | null; isDone: boolean }>;

/**
 * For one request's work. Its stretches are empty once the restore has moved on from `saved`, so a request that was
 * overtaken cannot clear what another has loaded.
 */
export function beginTurn(schema: Schema, saved: Restore): RunStretch {
  const standing = new Set([0]);
  return async (scope, task, after) => {
    const { DB } = scope;
    if (!standing.has(numberOf(DB))) await follow(saved).run(DB);
    standing.add(numberOf(DB));
    const table = task.table === undefined ? undefined : tableIn(schema, task.table);
    const last = table ? await findEndOfStretch(DB, table, after) : null;
    const result = await task.run(scope, sql`(${table ? between(table, after, last) : true} AND ${standsAt(saved)})`);
    const next = result.again ? after : (result.stoppedAt ?? last);
    return { ...result, next, isDone: !result.again && next === null };
  };
}

async function findEndOfStretch(db: D1Database, table: Table, after: Place | null): Promise<Place | null> {
  const row = await sql`
    SELECT ${selectCells(table.key)} FROM ${named(table.name)} WHERE ${between(table, after, null)}
    ORDER BY ${keyOf(table)} LIMIT 1 OFFSET ${STRETCH_ROWS - 1}`.first(db);
  return row ? cellsOf(row) : null;
}

export function deleting(table: string, condition: Sql, reach: Reach = "each"): RestoreTask {
  return {
    table,
    reach,
    async run({ DB }, stretch) {
      await sql`DELETE FROM ${named(table)} WHERE ${stretch} AND ${condition}`.run(DB);
      return {};
    },
  };
}
