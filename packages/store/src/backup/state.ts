// A restore that is under way is the mark `restore`, which stops everything else. When it ends it becomes `restored`.
// The main database's mark is the restore's progress. Each of the others has it as of when it was last worked in.
import type { Place, RestoreProgress } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { readMark, setMark } from "../orders/marks.ts";
import { inEvery } from "../routing/databases.ts";
import { numberOf } from "../sql/numbered.ts";
import { LAST_RESTORE } from "../sql/restoring.ts";
import { type Sql, sql } from "../sql/statement.ts";
import { conflictIf, type Step, transact } from "../sql/transaction.ts";

export interface Restore extends RestoreProgress {
  backup: string;
  backupStartedAt: number;
  records: number;
  erasuresOnly: boolean;
  pause: boolean;
  /** How many the target had when this began. */
  databases: number;
  /** Goes up each time that this is saved. */
  turn: number;
  /** How far the stage has got. */
  task: number;
  after: Place | null;
}

export async function readRestore(db: OrderDatabase, mark: "restore" | "restored"): Promise<Restore | undefined> {
  const json = await readMark<string>(db, mark, "");
  return json ? JSON.parse(json) : undefined;
}

export const standsAt = (restore: Restore | undefined): Sql =>
  sql`((SELECT value FROM marks WHERE name = 'restore') IS ${restore ? JSON.stringify(restore) : null})`;

const HAS_ORDERS = sql`(
  EXISTS (SELECT 1 FROM orders) OR EXISTS (SELECT 1 FROM deliveries) OR EXISTS (SELECT 1 FROM registrations)
)`;

const HAS_DATA = sql`(
  ${HAS_ORDERS}
  OR EXISTS (SELECT 1 FROM merchants) OR EXISTS (SELECT 1 FROM subscriptions) OR EXISTS (SELECT 1 FROM saved_queries)
)`;

/** Whether any bound database has data, and the id of the latest restore that any of them has seen. */
export async function surveyTarget(bindings: Bindings): Promise<{ hasData: boolean; latest: string | undefined }> {
  const found = await inEvery(bindings, (db) =>
    sql`
      SELECT ${numberOf(db) === 0 ? HAS_DATA : HAS_ORDERS} AS has_data, max(value ->> 'id') AS id
      FROM marks WHERE name IN ('restore', 'restored')`.first<{ has_data: number; id: string | null }>(db),
  );
  return {
    hasData: found.some((each) => each?.has_data),
    latest: found
      .flatMap((each) => each?.id ?? [])
      .sort()
      .at(-1),
  };
}

/** Throws `ConflictError` if the restore under way is no longer `before`, or if the database is not empty as promised. */
export function startRestore(
  main: D1Database,
  before: Restore | undefined,
  restore: Restore,
  mustBeEmpty: boolean,
): Promise<void> {
  return saveRestore(main, before, restore, mustBeEmpty && conflictIf(HAS_DATA));
}

/** Runs `steps` and moves the restore on, in one transaction. Throws `ConflictError` if it is no longer at `before`. */
export async function saveRestore(
  main: D1Database,
  before: Restore | undefined,
  after: Restore,
  steps: Step = [],
): Promise<void> {
  const saved = { ...after, turn: after.turn + 1 };
  await transact(main, [
    conflictIf(sql`NOT ${standsAt(before)}`),
    steps,
    setMark("restore", JSON.stringify(saved)),
    after.stage === "done" && endRestore(after),
  ]);
}

/**
 * Closes a database other than the main one, and has it stand at `saved`, unless it has got further. So a request that
 * was overtaken can do nothing where its successor has been.
 */
export const follow = (saved: Restore): Sql => sql`
  INSERT INTO marks (name, value) SELECT 'restore', ${JSON.stringify(saved)} WHERE coalesce(${LAST_RESTORE}, '') < ${saved.id}
  ON CONFLICT DO UPDATE SET value = excluded.value WHERE (value ->> 'id', value ->> 'turn') < (${saved.id}, ${saved.turn})`;

/** As `saveRestore`, for steps in any database. Outside the main one they come first, and so must bear repeating. */
export async function saveRestoreWith(
  { main, DB }: { main: D1Database; DB: OrderDatabase },
  before: Restore,
  after: Restore,
  steps: Step,
): Promise<void> {
  const isMain = numberOf(DB) === 0;
  if (!isMain) await transact(DB, [follow(before), conflictIf(sql`NOT ${standsAt(before)}`), steps]);
  await saveRestore(main, before, after, isMain && steps);
}

export const endRestore = ({ id }: Restore): Sql =>
  sql`UPDATE OR REPLACE marks SET name = 'restored' WHERE name = 'restore' AND value ->> 'id' = ${id}`;
