// A webhook URL's query often holds a credential. `subscriptions.target` has the URL without it, and `withheld` all of it.
import type { SubscriptionRecord } from "@waybill/contracts";
import type { ControlDatabase } from "../../bindings.ts";
import { type Sql, sql } from "../../sql/statement.ts";
import { transact } from "../../sql/transaction.ts";
import { setWithheld } from "../withheld.ts";

const HIDDEN_QUERY = "?hidden";

export const shownTarget = (target: string): string => target.replace(/^(https?:[^?]*)\?.+/s, `$1${HIDDEN_QUERY}`);

export function setTarget(id: string, target: string): Sql[] {
  const shown = shownTarget(target);
  return [
    sql`UPDATE subscriptions SET target = ${shown} WHERE id = ${id}`,
    setWithheld(id, shown === target ? null : target),
  ];
}

/** For whoever may read subscriptions and not change them. */
export function withQueryHidden<Record extends SubscriptionRecord>(subscription: Record): Record {
  const { target, url } = subscription;
  return { ...subscription, target: shownTarget(target), url: url && shownTarget(url) };
}

/** Moves the queries that version 0.1.0 stored. That version must have stopped, since it would send without them. */
export async function withholdStoredQueries(db: ControlDatabase): Promise<void> {
  const isExposed = sql`channel = 'webhook' AND target GLOB '*[?]?*' AND substr(target, instr(target, '?')) <> ${HIDDEN_QUERY}`;
  if (!(await sql`SELECT 1 FROM subscriptions WHERE ${isExposed}`.first(db))) return;
  await transact(db, [
    sql`INSERT OR REPLACE INTO withheld (owner, value) SELECT id, target FROM subscriptions WHERE ${isExposed}`,
    sql`UPDATE subscriptions SET target = substr(target, 1, instr(target, '?') - 1) || ${HIDDEN_QUERY} WHERE ${isExposed}`,
  ]);
}
