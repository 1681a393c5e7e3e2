// A database is bound by a deploy, and opened by the cron. Only one that is open is given orders.
import type { Bindings, ControlDatabase, OrderDatabase } from "../bindings.ts";
import { NOTE_EVERYTHING } from "../control/edits.ts";
import { setMark } from "../orders/marks.ts";
import { RETIRE_INDEXES } from "../orders/retired-indexes.ts";
import { numberOf } from "../sql/numbered.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import { admission, raiseIfBinding } from "./admission.ts";
import { databasesOf, inThoseThatAnswer, mainOf, missingBinding } from "./databases.ts";

export interface OpenDatabase {
  number: number;
  has_room: number;
  down_since: number | null;
  /** 1 if there are edits that it has not copied. */
  is_behind: number;
}

export const OPEN_DATABASES = sql`
  SELECT number, has_room, down_since, copied_through < coalesce((SELECT max(revision) FROM edits), 0) AS is_behind
  FROM databases ORDER BY number`;

/** Empty while there is only the main database. */
export const readOpenDatabases = (db: ControlDatabase): Promise<OpenDatabase[]> => OPEN_DATABASES.all(db);

/** How many databases may hold orders. */
export async function countOpenDatabases(db: ControlDatabase): Promise<number> {
  return Math.max((await readOpenDatabases(db)).length, 1);
}

/** Throws an outage that names the first missing binding. A Worker without it would take a part for the whole. */
export async function requireBindings(bindings: Bindings): Promise<void> {
  const bound = databasesOf(bindings).length;
  if ((await countOpenDatabases(mainOf(bindings))) > bound) throw missingBinding(bound);
}

/**
 * Version 0.1 knows no admission, and one of its invocations can outlast a deploy that upgrades and grows at once. The
 * new revisions fail its transaction, and without the index that it names it cannot read again.
 */
const STOP_RELEASED_CONSUMERS = [sql`UPDATE merchants SET revision = revision + 1`, RETIRE_INDEXES];

/**
 * Opens the bound databases that follow the first `open`. It stops at one that fails, and throws its error once those
 * before it are open. The cron takes only empty ones. A restore also takes one that has its number already, since the
 * main database may have been taken back to before it was opened.
 */
export async function openDatabases(bindings: Bindings, open: number, now: number): Promise<void> {
  const main = mainOf(bindings);
  const [, , restored] = await transact(main, [
    admission(bindings, main),
    // So that the main database cannot pass for a new one under a second binding.
    sql`INSERT OR IGNORE INTO marks (name, value) VALUES ('number', 0)`,
    sql`SELECT value FROM marks WHERE name = 'restored'`,
  ]);
  const lastRestore = rowsOf<{ value: string }>(restored)[0]?.value;
  const claims = await inThoseThatAnswer(databasesOf(bindings).slice(open), (db) =>
    claim(db, lastRestore, bindings.era?.restoring !== undefined),
  );
  const failure = claims.find(({ status }) => status === "rejected");
  const claimed = failure ? claims.indexOf(failure) : claims.length;
  if (claimed > 0) {
    const numbers = Array.from({ length: open + claimed }, (_, number) => number);
    await transact(main, [
      sql`INSERT OR IGNORE INTO databases (number, opened_at) SELECT value, ${now} FROM ${listOf(numbers)}`,
      NOTE_EVERYTHING,
      open === 1 && STOP_RELEASED_CONSUMERS,
    ]);
  }
  if (failure?.status === "rejected") throw failure.reason;
}

async function claim(db: OrderDatabase, lastRestore: string | undefined, mayHaveOrders: boolean): Promise<void> {
  const number = numberOf(db);
  const isNumbered = sql`EXISTS (SELECT 1 FROM marks WHERE name = 'number')`;
  const hasOrders = sql`(EXISTS (SELECT 1 FROM deliveries) OR EXISTS (SELECT 1 FROM registrations))`;
  const isInUse = sql`(
    EXISTS (SELECT 1 FROM marks WHERE name = 'number' AND value <> ${number}) OR EXISTS (SELECT 1 FROM secrets)
    OR (${hasOrders} AND NOT (${mayHaveOrders} AND ${isNumbered}))
  )`;
  await transact(db, [
    sql`SELECT ${raiseIfBinding(number, "is to a database that is already in use", isInUse)}`,
    sql`INSERT OR IGNORE INTO marks (name, value) VALUES ('number', CAST(${number} AS INTEGER))`,
    // An order that a restore lost may come back here, and its changes must not get their old ids.
    lastRestore !== undefined && setMark("restored", lastRestore),
    RETIRE_INDEXES,
  ]);
}

export async function saveConditions(
  db: ControlDatabase,
  changed: Array<Pick<OpenDatabase, "number" | "has_room" | "down_since">>,
): Promise<void> {
  await transact(
    db,
    withRows(
      changed,
      ["number", "has_room", "down_since"],
      (seen) => sql`
        UPDATE databases SET has_room = seen.has_room, down_since = seen.down_since
        FROM ${seen} seen WHERE databases.number = seen.number`,
    ),
  );
}
