import type { ControlDatabase } from "../bindings.ts";
import { sql } from "../sql/statement.ts";

/** How many databases may hold orders. A Worker with fewer bindings would take a part for the whole. */
export async function countOpenDatabases(db: ControlDatabase): Promise<number> {
  const row = await sql`SELECT max(number) AS last FROM databases`.first<{ last: number | null }>(db);
  return (row?.last ?? 0) + 1;
}
