import { Sql, sql } from "./statement.ts";

/** D1 takes a string of 2,000,000 bytes, and a character can need three. */
export const MAX_CHUNK_CHARACTERS = 600_000;

/**
 * Hands rows to SQL as one JSON parameter, so that any number of them costs one statement. `statement` gets a table
 * with the named columns and `n`, the row's index. An object or array arrives as its JSON text, and `undefined` as NULL.
 * No rows give no statement. Rows too large for one parameter give one for each chunk, in which `n` starts again.
 *
 * @example
 * withRows(marks, ["name", "value"], (added) => sql`INSERT INTO marks SELECT name, value FROM ${added}`);
 */
export function withRows<Row>(
  rows: readonly Row[],
  columns: ReadonlyArray<keyof Row & string>,
  statement: (table: Sql) => Sql | Sql[],
): Sql[] {
  const members = new Sql([columns.map((name, index) => `element ->> ${index} AS ${name}`).join(", ")]);
  const texts = rows.map((row) => JSON.stringify(columns.map((name) => row[name])));
  // The OFFSET keeps SQLite from flattening this, after which it would render and parse an element once per column.
  return chunksOf(texts).flatMap((chunk) =>
    statement(sql`(
      SELECT n, ${members}
      FROM (SELECT key AS n, jsonb(value) AS element FROM json_each(${arrayOf(chunk)}) LIMIT -1 OFFSET 0)
    )`),
  );
}

/**
 * One concatenated string sends V8's `JSON.stringify` of all around it, such as a row or D1's whole batch, down a slow
 * path. So the texts that every delivery writes are joined.
 */
const arrayOf = (texts: string[]): string => ["[", texts.join(), "]"].join("");

/** Splits JSON texts into runs, each of which fits in one parameter. */
export function chunksOf(texts: string[]): string[][] {
  const chunks: string[][] = [];
  let room = 0;
  for (const text of texts) {
    if (text.length >= room) {
      chunks.push([]);
      room = MAX_CHUNK_CHARACTERS;
    }
    chunks.at(-1)?.push(text);
    room -= text.length + 1;
  }
  return chunks;
}
