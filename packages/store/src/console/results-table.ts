// How rows get from several databases into the table `results` of one, without a write: as JSON, in parameters.
// SQLite writes that JSON itself. In JavaScript 2.0 would become an integer, which divides differently, and a large
// integer or a blob would become text.
import { chunksOf, MAX_CHUNK_CHARACTERS } from "../sql/rows.ts";
import type { Prelude, Query } from "./compile.ts";
import type { Part } from "./gather.ts";
import { type Caps, cellsFor, chainOf } from "./reader.ts";

export const RESULTS_CAPS: Caps = { rows: 100_000, bytes: 8_000_000 };

/** What a plan calls `results`. */
export const STORED_RESULTS = "waybill rows";

const ROW_FRAME = "[,99],".length;
/** Any two neighbouring chunks hold more than one could, so this many always do. D1 allows 100 parameters. */
const CHUNKS = 2 * Math.ceil((RESULTS_CAPS.bytes + RESULTS_CAPS.rows * ROW_FRAME) / MAX_CHUNK_CHARACTERS);

/** The query with one column, in which each row's values are JSON, between commas. A blob is its hex in an array. */
export function packed({ statement, names, prelude }: Query): Pick<Query, "statement" | "names" | "prelude"> {
  const cells = cellsFor(names);
  // Adding '' makes plain text of what a JSON function returned, which json_quote would pass through.
  const values = cells.map(
    (cell) => `CASE typeof(${cell}) WHEN 'text' THEN json_quote(${cell} || '') WHEN 'null' THEN 'null'
      WHEN 'blob' THEN json_array(hex(${cell})) ELSE quote(${cell}) END`,
  );
  // The OFFSET keeps SQLite from flattening this, after which it would compute a column once for each mention.
  return {
    statement: `WITH "waybill cells" (${cells}) AS (${statement}\n)
      SELECT ${chainOf("|| ',' ||", values)} FROM (SELECT * FROM "waybill cells" LIMIT -1 OFFSET 0)`,
    names: ["row"],
    prelude,
  };
}

/** Defines `results`. A name after those of the packed query is for the number of the row's database. */
export function resultsTable(names: string[]): Prelude {
  const chunks = Array.from({ length: CHUNKS }, (_, index) => `(?${index + 2})`);
  const values = names.map(
    (_, index) =>
      `iif(json_type(element, '$[${index}]') = 'array', unhex(element ->> '$[${index}][0]'), element ->> ${index})`,
  );
  const quoted = names.map((name) => `"${name.replaceAll('"', '""')}"`);
  return {
    text: `, "${STORED_RESULTS}" (${cellsFor(names)}) AS MATERIALIZED (
        SELECT ${values} FROM (
          SELECT jsonb(value) AS element FROM (VALUES ${chunks}) CROSS JOIN json_each(column1) LIMIT -1 OFFSET 0
        )
      ), results (${quoted}) AS NOT MATERIALIZED (SELECT * FROM "${STORED_RESULTS}")`,
    parameters: CHUNKS,
  };
}

/** The parameters of `resultsTable`, from the rows of a packed query. */
export function parametersOf(parts: Part[]): string[] {
  const chunks = chunksOf(parts.flatMap(({ rows, database }) => rows.map(([values]) => `[${values},${database}]`)));
  return Array.from({ length: Math.max(CHUNKS, chunks.length) }, (_, index) => `[${chunks[index] ?? ""}]`);
}
