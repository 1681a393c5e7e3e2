import type { Alert } from "@waybill/changes";
import type { ControlDatabase, MainDatabase } from "../bindings.ts";
import { recordAlert } from "../orders/changes/record.ts";
import { listOf, sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";

/** Trouble with one subject, such as a subscription or a merchant, from its alert until it is over. */
export interface Episode {
  subject: string;
  began_at: number;
}

export const readEpisodes = (db: ControlDatabase, prefix: string): Promise<Episode[]> =>
  sql`SELECT subject, began_at FROM episodes WHERE subject > ${prefix} AND subject < ${`${prefix}~`}`.all(db);

/** The active subscriptions that have accepted nothing since before `cutoff`. */
export function findFailingSubscriptions(db: ControlDatabase, cutoff: number): Promise<Episode[]> {
  return sql`
    SELECT id AS subject, failing_since AS began_at FROM subscriptions
    WHERE state = 'active' AND failing_since <= ${cutoff}`.all(db);
}

/** Of two writers that begin the same episode, only the first raises its alert. */
export async function writeEpisodes(
  db: MainDatabase,
  { ended, begun }: { ended: string[]; begun: Array<Episode & { alert: Alert }> },
  now: number,
): Promise<void> {
  await transact(db, [
    ended.length > 0 && sql`DELETE FROM episodes WHERE subject IN ${listOf(ended)}`,
    begun.map(({ subject, began_at, alert }) => [
      recordAlert(alert, now, sql`NOT EXISTS (SELECT 1 FROM episodes WHERE subject = ${subject})`),
      sql`INSERT OR IGNORE INTO episodes (subject, began_at) VALUES (${subject}, ${began_at})`,
    ]),
  ]);
}
