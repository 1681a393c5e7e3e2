// With several databases, each edit of a merchant or a subscription is noted in its own transaction, so that the other
// databases can tell what to copy. See routing/copies.ts.
import { type Sql, sql } from "../sql/statement.ts";

/** `subjects` is a subquery that gives merchants or subscription ids, as `value`. */
export function noteEdits(subjects: Sql): Sql {
  return sql`
    INSERT OR REPLACE INTO edits (revision, subject)
    SELECT coalesce((SELECT max(revision) FROM edits), 0) + row_number() OVER (), value FROM ${subjects}
    WHERE EXISTS (SELECT 1 FROM databases)`;
}

export const noteEdit = (subject: string): Sql => noteEdits(sql`(SELECT ${subject} AS value)`);

/** Has every database copy every merchant and subscription anew. */
export const NOTE_EVERYTHING = noteEdits(
  sql`(SELECT profile AS value FROM merchants UNION ALL SELECT id FROM subscriptions)`,
);
