import { databasesOf, hasSeveral, inEvery, inThoseThatAnswer, numberOf, readOpenDatabases } from "@waybill/store";
import type { Context } from "../context.ts";
import { catchUp } from "./placement.ts";

/** Works in every database, and fails if one does. */
export function everywhere<Result>(context: Context, work: (there: Context) => Promise<Result>): Promise<Result[]> {
  return inEvery(context.bindings, (db) => work(context.in(numberOf(db))));
}

/** For work that the cron would otherwise do, or that can wait: a database that fails is logged as `event`, and left out. */
export async function whereverPossible<Result>(
  context: Context,
  event: string,
  work: (there: Context) => Promise<Result>,
): Promise<Result[]> {
  const answers = await inThoseThatAnswer(databasesOf(context.bindings), (db) => work(context.in(numberOf(db))));
  return answers.flatMap((answer, database) => {
    if (answer.status === "fulfilled") return [answer.value];
    context.log.error(event, answer.reason, { database });
    return [];
  });
}

/**
 * Follows an edit of a merchant or a subscription, so that it holds everywhere when its command answers. The edit is
 * committed, and a database that misses it here catches up before it is next written to, so this never throws.
 */
export async function spreadEdits(context: Context, onceCopied?: (there: Context) => Promise<void>): Promise<void> {
  const open = hasSeveral(context.bindings) && (await readOpenDatabases(context.main).catch(() => undefined));
  if (!open) return;
  await whereverPossible(context, "edits_not_copied", async (there) => {
    if (there.database === 0 || !there.hasBudget()) return;
    await catchUp(there, open);
    await onceCopied?.(there);
  });
}
