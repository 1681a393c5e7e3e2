import { type Sql, sql, type Value } from "./statement.ts";

/**
 * Gives `value`, but fails the statement with the outage `restoring` while a restore is under way. So whoever has to
 * keep off a half-loaded database is stopped inside their own transaction, at no further round trip. Outside triggers
 * SQLite has no RAISE, but its complaint about a bad JSON path quotes the path.
 */
export const unlessRestoring = (value: Sql | Value): Sql => sql`coalesce(
  (SELECT json_extract('{}', 'a ' || name || ' is under way') FROM marks WHERE name = 'restore'),
  ${value}
)`;

/** In the same way, fails the statement with `message` if `condition` holds. */
export const raiseIf = (condition: Sql, message: string): Sql =>
  sql`json_extract('{}', iif(${condition}, ${message}, '$'))`;

/** The id of the latest restore that finished, or NULL. */
export const LAST_RESTORE = sql`(SELECT value ->> 'id' FROM marks WHERE name = 'restored')`;
