// Backups go by the schema, so a new table is saved and restored without a word here. It needs one only if it is an
// exception of one of these kinds.
import type { Place, SavedCell } from "@waybill/contracts";
import type { OrderDatabase } from "../bindings.ts";
import { HOMES } from "../console/homes.ts";
import { inEach } from "../routing/databases.ts";
import { Sql, sql } from "../sql/statement.ts";

/** Leases and passing work, which are never saved. Without lanes and senders, all that is pending is unread and due. */
export const PASSING = new Set([
  "senders",
  "seats",
  "seat_requests",
  "lanes",
  "chains",
  "trash",
  "conflicts",
  "sign_in_attempts",
]);

/** Rows that tie the databases together. None is saved, and every restore deletes them and works them out anew. */
export const DERIVED = new Map([
  ["shared_checkouts", sql`TRUE`],
  ["marks", sql`(name = 'copied_through' OR name GLOB 'reserved:*')`],
]);

/** What a restore must never undo. These rows stay in the target, and are all that a backup of erasures holds. */
export const LASTING = new Map([
  ["tombstones", sql`cause = 'erased'`],
  ["tokens", sql`TRUE`],
  ["withheld", sql`owner GLOB 'tok_*'`],
  ["audit", sql`TRUE`],
  ["unsubscribes", sql`TRUE`],
  ["secrets", sql`owner = 'unsubscribes'`],
  ["marks", sql`name = 'last_change'`],
]);

/** Rows that speak of this very database and bucket, and are neither saved nor cleared. */
export const LOCAL = new Map([
  ["marks", sql`name IN ('restore', 'restored', 'number')`],
  // Any other order may come back in another database, and this one's trash would take it for gone.
  ["trash", sql`(kind = 'body' OR EXISTS (SELECT 1 FROM tombstones WHERE order_key = id AND cause = 'erased'))`],
  ["databases", sql`TRUE`],
  // Revisions go on rising, so a copy that began before the restore cannot pass for a later one.
  ["edits", sql`TRUE`],
]);

/** The rows of a table that a backup holds. */
export const savedRowsOf = (table: string): Sql =>
  sql`NOT (${LOCAL.get(table) ?? false} OR ${DERIVED.get(table) ?? false})`;

export type Reach = "main" | "others" | "each";

/** The databases that have rows of their own in a table, as opposed to copies. */
export const reachOf = (table: string): Reach => ((HOMES.get(table) ?? "spread") === "spread" ? "each" : "main");

export const isCopied = (table: string): boolean => HOMES.get(table) === "copied";

export const numbersIn = (reach: Reach, databases: number): number[] =>
  Array.from({ length: reach === "main" ? 1 : databases }, (_, number) => number).slice(reach === "others" ? 1 : 0);

export const MERGE_TOMBSTONES = sql`ON CONFLICT DO UPDATE SET cause = 'erased' WHERE excluded.cause = 'erased'`;

/** What happens when a lasting row meets its saved self. Elsewhere the saved row wins. */
export const MERGES = new Map([
  ["tombstones", MERGE_TOMBSTONES],
  ["tokens", sql`ON CONFLICT DO UPDATE SET revoked_at = coalesce(revoked_at, excluded.revoked_at)`],
  [
    "marks",
    sql`ON CONFLICT DO UPDATE SET value = iif(name = 'last_change', max(value, excluded.value), excluded.value)`,
  ],
]);

/** A request names what the schema does not have. The message is for whoever sent it. */
export class BackupRefusal extends Error {
  override readonly name = "BackupRefusal";
}

export interface Table {
  name: string;
  columns: string[];
  key: string[];
}

export type Schema = Map<string, Table>;

export async function readSchema(db: D1Database): Promise<Schema> {
  const found = await sql`
    SELECT name,
      (SELECT json_group_array(name ORDER BY cid) FROM pragma_table_info(own.name)) AS columns,
      (SELECT json_group_array(name ORDER BY pk) FROM pragma_table_info(own.name) WHERE pk > 0) AS key
    FROM sqlite_schema own
    WHERE type = 'table' AND name GLOB '[a-z]*' AND name NOT GLOB 'sqlite_*' AND name <> 'd1_migrations'
    ORDER BY name`.all<Record<keyof Table, string>>(db);
  return new Map(
    found.map(({ name, ...lists }) => {
      const [columns, key] = [JSON.parse(lists.columns), JSON.parse(lists.key)];
      return [name, key.length > 0 ? { name, columns, key } : { name, columns: ["rowid", ...columns], key: ["rowid"] }];
    }),
  );
}

export function tableIn(schema: Schema, name: string): Table {
  const table = schema.get(name);
  if (!table) throw new BackupRefusal(`The database has no table ${JSON.stringify(name)}.`);
  return table;
}

/** Those that all of these databases have. One schema stands for all, so it is refused if they differ. */
export async function readMigrations(databases: OrderDatabase[]): Promise<string[]> {
  const applied = await inEach(databases, async (db) =>
    (await sql`SELECT name FROM d1_migrations ORDER BY name`.all<{ name: string }>(db)).map(({ name }) => name),
  );
  const all = [...new Set(applied.flat())].sort();
  for (const [database, own] of applied.entries()) {
    const missing = all.filter((name) => !own.includes(name)).join(", ");
    if (missing) throw new BackupRefusal(`Database ${database} lacks ${missing}. Run \`waybill deploy\` again.`);
  }
  return all;
}

/** Only for a name that the schema has. */
export const named = (name: string): Sql => new Sql([`"${name.replaceAll('"', '""')}"`]);

export const joined = (parts: Sql[], by = sql`, `): Sql => parts.reduce((all, next) => sql`${all}${by}${next}`);

export const keyOf = ({ key }: Table): Sql => joined(key.map(named));

type Selected = Record<string, string | number | null>;

/** D1 would give a blob as an array of numbers, so it is asked for as hex, and a first letter tells it from text. */
export const selectCells = (columns: string[]): Sql =>
  joined(
    columns.map(named).map(
      (column, index) => sql`
        CASE typeof(${column}) WHEN 'blob' THEN 'b' || hex(${column}) WHEN 'text' THEN 't' || ${column} ELSE ${column} END
          AS ${named(`cell${index}`)}`,
    ),
  );

export const cellsOf = (row: unknown): SavedCell[] =>
  Object.values(row as Selected).map((value) => {
    if (typeof value !== "string") return value;
    return value.startsWith("b") ? { hex: value.slice(1) } : value.slice(1);
  });

export const isBlob = (cell: SavedCell | undefined): cell is { hex: string } =>
  typeof cell === "object" && cell !== null;

/** The rows after one place and up to another. `null` leaves that end open. */
export function between(table: Table, after: Place | null, last: Place | null): Sql {
  const values = (place: Place): Sql =>
    joined(place.map((cell) => (isBlob(cell) ? sql`unhex(${cell.hex})` : sql`${cell}`)));
  const from = after ? sql`(${keyOf(table)}) > (${values(after)})` : sql`TRUE`;
  return last ? sql`(${from} AND (${keyOf(table)}) <= (${values(last)}))` : from;
}
