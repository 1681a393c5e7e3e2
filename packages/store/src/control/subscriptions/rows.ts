import type { ChannelName, SubscriptionState } from "@waybill/contracts";
import type { ControlDatabase, MainDatabase } from "../../bindings.ts";
import { deleteOutboxes } from "../../orders/outbox/expiry.ts";
import { assignmentsOf, type Sql, sql } from "../../sql/statement.ts";
import { type Step, transact } from "../../sql/transaction.ts";
import { noteEdit } from "../edits.ts";
import { deleteSeats } from "../seats.ts";
import { type SealedSecrets, setSecret } from "../secrets.ts";
import { setWithheld, withheldOf } from "../withheld.ts";
import { setTarget } from "./urls.ts";

/** A subscription as its senders need it. */
export interface SubscriptionRow extends SealedSecrets {
  id: string;
  channel: ChannelName;
  target: string;
  state: SubscriptionState;
  rate_limit: number | null;
  max_concurrency: number | null;
  slow: number;
  failing_since: number | null;
  /** When the wait that the subscriber last asked for ends. */
  held_until: number;
  sealed_headers: string | null;
}

/** The owner of the secret that holds a subscription's own headers. */
export const headersOwnerOf = (id: string): string => `${id}/headers`;

export function selectSubscription(id: string): Sql {
  return sql`
    SELECT id, channel, coalesce(${withheldOf(id)}, target) AS target, state,
      rate_limit, max_concurrency, slow, failing_since, reserved_until AS held_until,
      sealed, previous_sealed, previous_until,
      (SELECT sealed FROM secrets WHERE owner = ${headersOwnerOf(id)}) AS sealed_headers
    FROM subscriptions LEFT JOIN secrets ON owner = id WHERE id = ${id}`;
}

export function readSubscriptionRow(db: ControlDatabase, id: string): Promise<SubscriptionRow | undefined> {
  return selectSubscription(id).first(db);
}

/** A setting that is `undefined` keeps its value, or for a new subscription its default. */
export interface SubscriptionSettings {
  target?: string | undefined;
  state?: SubscriptionState | undefined;
  description?: string | null | undefined;
  types?: string[] | undefined;
  milestones?: boolean | undefined;
  merchant?: string | null | undefined;
  rate_limit?: number | null | undefined;
  max_concurrency?: number | null | undefined;
  /** The signing secret, or an address that is a secret. */
  sealed?: string | undefined;
  headers?: { names: string[]; sealed: string | null } | undefined;
}

function applySettings(id: string, { sealed, headers, types, ...columns }: SubscriptionSettings): Step {
  const { target, state, description, milestones, merchant, rate_limit, max_concurrency } = columns;
  const assignments = assignmentsOf({
    state,
    description,
    milestones,
    merchant,
    rate_limit,
    max_concurrency,
    types: types && JSON.stringify(types),
    header_names: headers && JSON.stringify(headers.names),
  });
  return [
    assignments && sql`UPDATE subscriptions SET ${assignments} WHERE id = ${id}`,
    target !== undefined && setTarget(id, target),
    sealed !== undefined && setSecret(id, sealed),
    headers && setSecret(headersOwnerOf(id), headers.sealed),
    noteEdit(id),
  ];
}

export async function insertSubscription(
  db: ControlDatabase,
  { id, channel, target }: Pick<SubscriptionRow, "id" | "channel" | "target">,
  settings: SubscriptionSettings,
  now: number,
): Promise<void> {
  await transact(db, [
    sql`
      INSERT INTO subscriptions (id, channel, target, types, state, created_at)
      VALUES (${id}, ${channel}, '', '[]', 'active', ${now})`,
    applySettings(id, { ...settings, target }),
  ]);
}

/** Making it active also forgives past failures, and ends a hold. */
export async function patchSubscription(
  db: ControlDatabase,
  id: string,
  settings: SubscriptionSettings,
): Promise<void> {
  await transact(db, [
    applySettings(id, settings),
    settings.state === "active" &&
      sql`UPDATE subscriptions SET failing_since = NULL, disabled_reason = NULL, reserved_until = 0 WHERE id = ${id}`,
  ]);
}

/** With what is left of its outbox in the main database. The others delete theirs as they copy the edit. */
export async function deleteSubscriptionRow(db: MainDatabase, id: string): Promise<void> {
  await transact(db, [
    deleteOutboxes([id]),
    deleteSeats(id),
    setWithheld(id, null),
    setSecret(id, null),
    setSecret(headersOwnerOf(id), null),
    sql`DELETE FROM subscriptions WHERE id = ${id}`,
    noteEdit(id),
  ]);
}
