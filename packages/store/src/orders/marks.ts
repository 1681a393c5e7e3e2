import type { OrderDatabase } from "../bindings.ts";
import { type Sql, sql } from "../sql/statement.ts";

export type MarkName =
  | "last_change"
  | "last_failure"
  | "number"
  | "copied_through"
  | "awaited_through"
  | "restore"
  | "restored"
  | "sizes"
  | "upgraded_at"
  | "indexes_retired"
  | "bodies_expired"
  | "strays_expired"
  | "registrations_expired"
  | `walk:${string}`;

export async function readMark<Value extends string | number>(
  db: OrderDatabase,
  name: MarkName,
  start: Value,
): Promise<Value> {
  return (await sql`SELECT value FROM marks WHERE name = ${name}`.first<{ value: Value }>(db))?.value ?? start;
}

export const markOrZero = (name: MarkName): Sql => sql`coalesce((SELECT value FROM marks WHERE name = ${name}), 0)`;

export function setMark(name: MarkName, value: string | number | Sql): Sql {
  return sql`INSERT OR REPLACE INTO marks (name, value) VALUES (${name}, ${value})`;
}

/** Where each walk has got to, as JSON by its name. */
export async function readProgress(db: OrderDatabase): Promise<Map<string, string>> {
  const marks = await sql`SELECT name, value FROM marks WHERE name GLOB 'walk:*'`.all<{ name: string; value: string }>(
    db,
  );
  return new Map(marks.map(({ name, value }) => [name.slice("walk:".length), value]));
}

export async function saveProgress(db: OrderDatabase, walk: string, json: string): Promise<void> {
  await setMark(`walk:${walk}`, json).run(db);
}

/** When this database first met a release that gives open orders and unsent changes a maximum age. */
export async function readUpgradeTime(db: OrderDatabase, now: number): Promise<number> {
  const known = await readMark<number>(db, "upgraded_at", 0);
  if (known === 0) await sql`INSERT OR IGNORE INTO marks (name, value) VALUES ('upgraded_at', ${now})`.run(db);
  return known || now;
}

/**
 * SQLite reuses the positions at the end of a table. After deleting deliveries, no mark may lie beyond the last one.
 */
export const REWIND_DELIVERY_MARKS = sql`
  UPDATE marks SET value = last.position
  FROM (SELECT coalesce(max(position), 0) AS position FROM deliveries) last
  WHERE name IN ('bodies_expired', 'strays_expired') AND value > last.position`;
