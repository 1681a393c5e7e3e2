// What the other databases need from the main one before they are mended, and before they work again.
import { NOTE_EVERYTHING, noteEdits } from "../control/edits.ts";
import { copyEdits } from "../routing/copies.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { endRestore, type Restore } from "./state.ts";
import { deleting, type RestoreTask } from "./tasks.ts";

/** Gives the other databases the merchants and subscriptions, and takes away what they had for any other. */
export function copyingTasks(now: number, hasBudget: () => boolean): RestoreTask[] {
  const noteEverything: RestoreTask = { reach: "main", run: ({ DB }) => NOTE_EVERYTHING.run(DB).then(() => ({})) };
  const isOrphan = sql`NOT EXISTS (SELECT 1 FROM subscriptions WHERE id = subscription_id)`;
  return [
    noteEverything,
    catchUp(now, hasBudget),
    ...["notifications", "lanes", "senders"].map((table) => deleting(table, isOrphan, "others")),
  ];
}

const catchUp = (now: number, hasBudget: () => boolean): RestoreTask => ({
  reach: "others",
  run: async ({ bindings, DB }) => ({ again: !(await copyEdits(bindings, DB, now, hasBudget)) }),
});

const pauseSubscriptions: RestoreTask = {
  reach: "main",
  async run({ DB }, stretch) {
    const active = sql`(SELECT id AS value FROM subscriptions WHERE state = 'active' AND ${stretch})`;
    await transact(DB, [noteEdits(active), sql`UPDATE subscriptions SET state = 'paused' WHERE id IN ${active}`]);
    return {};
  },
};

/** The main database is opened after these, by the transaction that ends the restore. Until then nothing is routed. */
export function openingTasks(restore: Restore, now: number, hasBudget: () => boolean): RestoreTask[] {
  const reopen: RestoreTask = {
    reach: "others",
    run: ({ DB }) =>
      endRestore(restore)
        .run(DB)
        .then(() => ({})),
  };
  return restore.pause ? [pauseSubscriptions, catchUp(now, hasBudget), reopen] : [reopen];
}
