import type { BackupPage, PageRequest, Place, TableRows } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { bodyKeyOf } from "../objects/bodies.ts";
import { listKeys } from "../objects/keys.ts";
import { admission } from "../routing/admission.ts";
import { databaseAt } from "../routing/databases.ts";
import { allOf, type Sql, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import {
  BackupRefusal,
  between,
  cellsOf,
  joined,
  keyOf,
  LASTING,
  named,
  readSchema,
  savedRowsOf,
  selectCells,
  type Table,
  tableIn,
} from "./tables.ts";

export const LETTERS = ["dead-letters/", "unknown-messages/"];

/** Tables that share another's key, and are read in its transactions: a replay moves a delivery and its body at once. */
export const COMPANIONS = new Map([["deliveries", ["delivery_bodies"]]]);

/**
 * Rows that can pass from a database that has not been read yet to one that has, as when their merchant becomes an
 * alias. A second reading takes those that were written since some time.
 */
export const MOVING = new Map<string, (since: number) => Sql>([
  ["registrations", (since) => sql`+updated_at >= ${since}`],
  // A blank row would replace the one that was read before, and leave its body with nothing to be erased by.
  ["deliveries", (since) => sql`processed_at >= ${since} AND +outcome <> 'erased'`],
]);

const PAGE_ROWS = 2000;
const PAGE_BYTES = 1_500_000;

export async function readBackupPage(bindings: Bindings, request: PageRequest): Promise<BackupPage> {
  const { part, after, database, since, erasures_only } = request;
  if (LETTERS.includes(part)) return listLetters(bindings.OBJECTS, part, after);

  const db = databaseAt(bindings, database);
  const schema = await readSchema(db);
  const table = tableIn(schema, part);
  if (after && after.length !== table.key.length) {
    throw new BackupRefusal("`after` must be the `next` of the page before.");
  }
  const companions = (COMPANIONS.get(part) ?? []).map((name) => tableIn(schema, name));
  const next = await findEndOfPage(db, table, companions, after);

  const together = [table, ...companions];
  const wanted = allOf(
    between(table, after, next),
    savedRowsOf(part),
    erasures_only && LASTING.get(part),
    since !== undefined && MOVING.get(part)?.(since),
  );
  const keys = sql`(SELECT ${keyOf(table)} FROM ${named(part)} WHERE ${wanted})`;
  const [, ...results] = await transact(db, [
    admission(bindings, db),
    ...together.map(
      (each) => sql`
        SELECT ${selectCells(each.columns)} FROM ${named(each.name)}
        WHERE ${each === table ? wanted : sql`(${keyOf(each)}) IN ${keys}`} ORDER BY ${keyOf(each)}`,
    ),
  ]);
  const tables = together
    .map(({ name, columns }, index) => ({ table: name, columns, rows: rowsOf(results[index]).map(cellsOf) }))
    .filter(({ rows }) => rows.length > 0);
  return { tables, objects: tables.flatMap(objectsOf), optional_objects: [], next };
}

/** Null if the rest fits. That page has no upper bound, so it also takes in a row that has just moved to the end. */
async function findEndOfPage(
  db: D1Database,
  table: Table,
  companions: Table[],
  after: Place | null,
): Promise<Place | null> {
  const key = keyOf(table);
  const ownKey = joined(table.key.map((column) => sql`own.${named(column)}`));
  const bytesIn = ({ columns }: Table): Sql =>
    joined(
      columns.map((column) => sql`coalesce(octet_length(${named(column)}), 0)`),
      sql` + `,
    );
  const beside = companions.map(
    (each) => sql`coalesce((SELECT ${bytesIn(each)} FROM ${named(each.name)} WHERE (${keyOf(each)}) = (${ownKey})), 0)`,
  );
  const last = await sql`
    SELECT ${selectCells(table.key)} FROM (
      SELECT ${key}, count(*) OVER so_far AS page_rows, sum(row_bytes) OVER so_far AS page_bytes FROM (
        SELECT ${key}, ${joined([bytesIn(table), ...beside], sql` + `)} AS row_bytes FROM ${named(table.name)} own
        WHERE ${between(table, after, null)} ORDER BY ${key} LIMIT ${PAGE_ROWS}
      ) WINDOW so_far AS (ORDER BY ${key})
    ) WHERE page_rows = ${PAGE_ROWS} OR page_bytes >= ${PAGE_BYTES} ORDER BY ${key} LIMIT 1`.first(db);
  return last ? cellsOf(last) : null;
}

function objectsOf({ table, columns, rows }: TableRows): string[] {
  const [id, bodyIn, snapshot] = ["id", "body_in", "snapshot_key"].map((name) => columns.indexOf(name)) as number[];
  const pointer = (row: unknown[]): unknown => {
    if (table === "orders") return row[snapshot as number];
    return table === "deliveries" && row[bodyIn as number] === "r2" && bodyKeyOf(String(row[id as number]));
  };
  return rows.map(pointer).filter((key) => typeof key === "string");
}

async function listLetters(objects: R2Bucket, prefix: string, after: Place | null): Promise<BackupPage> {
  const keys = await listKeys(objects, { prefix, after: after?.[0]?.toString(), limit: PAGE_ROWS });
  return {
    tables: [],
    objects: [],
    optional_objects: keys.flatMap((key) => [bodyKeyOf(key.slice(prefix.length)), key]),
    next: keys.length === PAGE_ROWS ? keys.slice(-1) : null,
  };
}
