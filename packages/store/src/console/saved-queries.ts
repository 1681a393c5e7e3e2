import { QueryInput } from "@waybill/contracts";
import * as z from "zod";
import type { ControlDatabase } from "../bindings.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { checkText } from "./check-text.ts";
import { aboutCombine, QueryRefusal } from "./refusal.ts";

const MAX_SAVED_QUERIES = 100;

export const SavedQuery = QueryInput.extend({ name: z.string().trim().min(1, "must not be empty").max(80) });
export type SavedQuery = z.infer<typeof SavedQuery>;

export async function listSavedQueries(db: ControlDatabase): Promise<SavedQuery[]> {
  const rows = await sql`
    SELECT name, sql, database, combine FROM saved_queries LEFT JOIN saved_query_options USING (name, saved_at)
    ORDER BY name`.all<{ name: string; sql: string; database: number | null; combine: string | null }>(db);
  return rows.map((row) => ({ ...row, database: row.database ?? undefined, combine: row.combine ?? undefined }));
}

/** Replaces any query of the same name. */
export async function saveQuery(db: ControlDatabase, query: SavedQuery, now: number): Promise<void> {
  const { name, database = null, combine = null } = query;
  checkText(query.sql);
  if (combine !== null) await aboutCombine(() => checkText(combine));
  const [saved] = await transact(db, [
    sql`REPLACE INTO saved_queries SELECT ${name}, ${query.sql}, ${now}
      WHERE (SELECT count(*) FROM saved_queries WHERE name <> ${name}) < ${MAX_SAVED_QUERIES} RETURNING name`,
    sql`REPLACE INTO saved_query_options (name, saved_at, database, combine)
      SELECT name, saved_at, ${database}, ${combine} FROM saved_queries WHERE name = ${name}`,
  ]);
  if (!saved?.rows.length) throw new QueryRefusal(`${MAX_SAVED_QUERIES} queries are saved already. Delete one first.`);
}

export async function deleteSavedQuery(db: ControlDatabase, name: string): Promise<void> {
  await transact(db, [
    sql`DELETE FROM saved_queries WHERE name = ${name}`,
    sql`DELETE FROM saved_query_options WHERE name = ${name}`,
  ]);
}
