import {
  clearingTasks,
  copyingTasks,
  directoryTasks,
  emptyTrashStep,
  erasingTasks,
  findSnapshots,
  mendingTasks,
  numberOf,
  type OrderDatabase,
  openingTasks,
  type Restore,
  type RestoreTask,
  type Schema,
} from "@waybill/store";
import { erase } from "../commands/erase.ts";
import type { Context } from "../context.ts";

/** Each stage is saved before the next begins, so a turn that is repeated never undoes the work of a later stage. */
export const NEXT_STAGE = { clearing: "loading", loading: "mending", mending: "opening", opening: "done" } as const;

export function tasksOf(context: Context, restore: Restore, schema: Schema): RestoreTask[] {
  const { stage, erasuresOnly, backupStartedAt, databases } = restore;
  const now = context.now();
  if (stage === "clearing") return clearingTasks(schema, erasuresOnly);
  if (stage === "opening") return openingTasks(restore, now, context.hasBudget);
  if (stage !== "mending") return [];

  const eraseWithObjects = async (db: OrderDatabase, keys: string[]): Promise<void> => {
    const own = context.in(numberOf(db));
    // The cron empties whatever trash is left.
    for (const there of await erase(own, keys)) {
      if (there === own || context.hasBudget()) await emptyTrashStep(there, context.now());
    }
  };
  return [
    ...(databases > 1 ? [...copyingTasks(now, context.hasBudget), ...directoryTasks(now)] : []),
    ...erasingTasks(eraseWithObjects, now),
    ...(erasuresOnly ? [] : mendingTasks(backupStartedAt, now)),
    findSnapshots,
  ];
}
