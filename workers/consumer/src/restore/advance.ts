// A restore clears the target, loads the backup's records in order, mends what it has loaded, and opens the databases
// again. Its progress is in D1, so any request can be repeated, and the command can be run again from anywhere.
import type { RestoreProgress, RestoreRecord } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import {
  BackupRefusal,
  beginTurn,
  insertSavedRows,
  type Restore,
  readRestore,
  readSchema,
  saveRestore,
  saveRestoreWith,
  scheduleTasks,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { NEXT_STAGE, tasksOf } from "./stages.ts";

const TURN_MS = 10_000;
const MAX_STRANDED_KEYS = 100;

export function progressOf(restore: Restore): RestoreProgress {
  const { id, stage, loaded, erased, replayed, merged, advanced, stranded, stranded_keys } = restore;
  return { id, stage, loaded, erased, replayed, merged, advanced, stranded, stranded_keys };
}

/** From here on, the databases that a restore has closed admit this invocation. */
export function workFor({ bindings }: Context, id: string): void {
  bindings.era = { restoring: id };
}

export function refuse(error: unknown): never {
  throw error instanceof BackupRefusal ? new WaybillError("invalid_request", error.message) : error;
}

async function findRestore({ main }: Context, id: string): Promise<Restore> {
  const restore = (await readRestore(main, "restore")) ?? (await readRestore(main, "restored"));
  if (restore?.id !== id)
    throw new WaybillError("not_found", "There is no such restore, or another has taken its place.");
  return restore;
}

export async function loadRecord(
  context: Context,
  id: string,
  index: number,
  record: RestoreRecord,
): Promise<RestoreProgress> {
  const { main, OBJECTS } = context;
  const restore = await findRestore(context, id);
  if (index < restore.loaded) return progressOf(restore);
  if (restore.stage !== "loading" || index !== restore.loaded || index >= restore.records) {
    const { stage, loaded, records } = restore;
    throw new WaybillError("invalid_request", `The restore is ${stage}, and has ${loaded} of ${records} records.`);
  }
  const next = { ...restore, loaded: index + 1 };
  if ("object" in record) {
    if (!restore.erasuresOnly) await OBJECTS.put(record.object, record.bytes);
    await saveRestore(main, restore, next);
  } else {
    const there = context.in(destinationOf(record.database, restore));
    const steps = await readSchema(there.DB)
      .then((schema) => record.tables.map((rows) => insertSavedRows(schema, rows, restore.erasuresOnly)))
      .catch(refuse);
    await saveRestoreWith(there, restore, next, steps);
  }
  return progressOf(next);
}

/** Erasures may be loaded anywhere, since mending takes each tombstone to its order. */
function destinationOf(database: number, { databases, erasuresOnly }: Restore): number {
  if (database < databases) return database;
  if (erasuresOnly) return 0;
  throw new WaybillError("invalid_request", `The record is of database ${database}, which this restore does not have.`);
}

export async function advanceRestore(context: Context, id: string): Promise<RestoreProgress> {
  const began = context.now();
  const before = await findRestore(context, id);
  if (before.stage === "done" || (before.stage === "loading" && before.loaded < before.records)) {
    return progressOf(before);
  }
  workFor(context, id);
  const schema = await readSchema(context.main);
  const schedule = scheduleTasks(tasksOf(context, before, schema), before.databases);

  const runStretch = beginTurn(schema, before);
  let restore = before;
  for (let due = schedule[restore.task]; due; due = schedule[restore.task]) {
    if (context.now() >= began + TURN_MS || !context.hasBudget()) break;
    const done = await runStretch(context.in(due.database), due.task, restore.after);
    const { next, isDone, erased = 0, replayed = 0, merged = 0, advanced = 0, stranded_keys = [] } = done;
    restore = {
      ...restore,
      task: restore.task + Number(isDone),
      after: next,
      erased: restore.erased + erased,
      replayed: restore.replayed + replayed,
      merged: restore.merged + merged,
      advanced: restore.advanced + advanced,
      stranded: restore.stranded + stranded_keys.length,
      stranded_keys: [...restore.stranded_keys, ...stranded_keys].slice(0, MAX_STRANDED_KEYS),
    };
  }
  if (restore.task >= schedule.length) restore = { ...restore, task: 0, stage: NEXT_STAGE[before.stage] };
  await saveRestore(context.main, before, restore);
  if (restore.stage === "done") context.log.info("restore_done", { restore: id, backup: restore.backup });
  return progressOf(restore);
}
