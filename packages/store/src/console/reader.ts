import type { Cell } from "@waybill/contracts";
import { ask } from "./ask.ts";
import { checkProgram, SINGLE_STATEMENT } from "./check-program.ts";
import type { Query } from "./compile.ts";

export interface Caps {
  rows: number;
  bytes: number;
}

export interface Row {
  cells: Cell[];
  /** Its size together with that of the rows before it. */
  bytes: number;
}

/** Gives the rows within the caps, and the first beyond them if there is one. `values` are for the query's prelude. */
export type Reader = (db: D1Database, caps: Caps, values?: string[]) => Promise<{ rows: Row[]; rows_read: number }>;

/**
 * D1 applies both caps, so that a result too large for a Worker's memory never leaves it. The statement that does so
 * is checked here, once, and can then be run in any database.
 *
 * @throws {QueryRefusal}
 */
export async function readerOf(
  compiler: D1Database,
  { statement, names, prelude }: Pick<Query, "statement" | "names" | "prelude">,
): Promise<Reader> {
  const cells = cellsFor(names);
  const size = chainOf(
    "+",
    cells.map((cell) => `ifnull(octet_length(${cell}), 0)`),
  );
  const lastParameter = prelude.parameters + 2;
  const capped = `${prelude.text}, "waybill result" (${cells}) AS (${statement}\n)
    SELECT ${cells.map(asJsonValue)}, bytes FROM (
      SELECT *, sum(${size}) OVER (ROWS UNBOUNDED PRECEDING) AS bytes FROM (SELECT * FROM "waybill result" LIMIT ?1)
    ) WHERE bytes - (${size}) <= ?${lastParameter}`;
  await checkProgram(compiler, capped, lastParameter);

  return async (db, caps, values = []) => {
    const bound = db.prepare(SINGLE_STATEMENT + capped).bind(caps.rows + 1, ...values, caps.bytes);
    const { results, meta } = await ask(db, "running", () => bound.all<Record<string, Cell>>());
    const rows = results.map((row) => ({ cells: cells.map((cell) => row[cell] ?? null), bytes: Number(row.bytes) }));
    return { rows, rows_read: meta.rows_read };
  };
}

/** Plain names for a query's columns, whose own may be anything. */
export const cellsFor = (names: string[]): string[] => names.map((_, index) => `c${index}`);

/** In halves, since D1 limits an expression's depth and a plain chain is as deep as it is long. */
export function chainOf(operator: string, terms: string[]): string {
  const half = Math.floor(terms.length / 2);
  if (half === 0) return terms.join();
  return `(${chainOf(operator, terms.slice(0, half))} ${operator} ${chainOf(operator, terms.slice(half))})`;
}

function asJsonValue(cell: string): string {
  const safe = `${cell} BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;
  const text = `CAST(${cell} AS TEXT)`;
  return `CASE typeof(${cell}) WHEN 'blob' THEN iif(json_valid(${text}), ${text}, hex(${cell}))
    WHEN 'integer' THEN iif(${safe}, ${cell}, ${text}) ELSE ${cell} END AS ${cell}`;
}
