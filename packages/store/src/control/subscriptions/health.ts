import type { Alert } from "@waybill/changes";
import type { ControlDatabase } from "../../bindings.ts";
import { recordAlert } from "../../orders/changes/record.ts";
import { sql } from "../../sql/statement.ts";
import { type Step, transact } from "../../sql/transaction.ts";
import { noteEdit, noteEdits } from "../edits.ts";

export interface Health {
  slow: boolean;
  failing: boolean;
  /** Nothing is to be sent before this time. An earlier one does not shorten a hold. */
  held_until: number;
}

/** Writes a row only if something has changed. */
export function setHealth(id: string, { slow, failing, held_until }: Health, now: number): Step {
  const differs = sql`(
    id = ${id} AND (slow <> ${slow} OR (failing_since IS NOT NULL) <> ${failing} OR reserved_until < ${held_until})
  )`;
  return [
    noteEdits(sql`(SELECT id AS value FROM subscriptions WHERE ${differs})`),
    sql`
      UPDATE subscriptions SET slow = ${slow}, failing_since = iif(${failing}, coalesce(failing_since, ${now}), NULL),
        reserved_until = max(reserved_until, ${held_until})
      WHERE ${differs}`,
  ];
}

/** Of several senders that find it gone, only the first raises the alert. */
export function disableSubscription(id: string, alert: Alert, now: number): Step {
  const isEnabled = sql`(id = ${id} AND state <> 'disabled')`;
  return [
    recordAlert(alert, now, sql`EXISTS (SELECT 1 FROM subscriptions WHERE ${isEnabled})`),
    sql`UPDATE subscriptions SET state = 'disabled', disabled_reason = ${alert.data.content} WHERE ${isEnabled}`,
    noteEdit(id),
  ];
}

/** Ends a wait that the subscriber asked for. */
export async function endHold(db: ControlDatabase, id: string): Promise<void> {
  await transact(db, [sql`UPDATE subscriptions SET reserved_until = 0 WHERE id = ${id}`, noteEdit(id)]);
}
