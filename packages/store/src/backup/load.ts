import type { TableRows } from "@waybill/contracts";
import { withRows } from "../sql/rows.ts";
import { allOf, type Sql, sql } from "../sql/statement.ts";
import { BackupRefusal, isBlob, joined, LASTING, MERGES, named, type Schema, savedRowsOf, tableIn } from "./tables.ts";

/** Columns that the backup's schema did not have yet get their defaults, as they did when the migration added them. */
export function insertSavedRows(schema: Schema, { table, columns, rows }: TableRows, erasuresOnly: boolean): Sql[] {
  const known = tableIn(schema, table).columns;
  const unknown = columns.find((column) => !known.includes(column));
  if (unknown !== undefined) {
    throw new BackupRefusal(`The table ${table} has no column ${JSON.stringify(unknown)}.`);
  }
  const wanted = allOf(savedRowsOf(table), erasuresOnly && (LASTING.get(table) ?? sql`FALSE`));

  // Values are bound as JSON, so no row comes near the limit on a statement's length. Blobs go in a member of their own.
  const members = columns.flatMap((_, index) => [`plain${index}`, `hex${index}`]);
  const flat = rows.map((row) => {
    const values = row.flatMap((cell) => (isBlob(cell) ? [null, cell.hex] : [cell, null]));
    return Object.fromEntries(members.map((member, index) => [member, values[index]]));
  });
  const cells = columns.map(
    (column, index) => sql`coalesce(${named(`plain${index}`)}, unhex(${named(`hex${index}`)})) AS ${named(column)}`,
  );
  return withRows(
    flat,
    members,
    (saved) => sql`
      INSERT OR REPLACE INTO ${named(table)} (${joined(columns.map(named))})
      SELECT * FROM (SELECT ${joined(cells)} FROM ${saved}) WHERE ${wanted}
      ${MERGES.get(table) ?? sql``}`,
  );
}
