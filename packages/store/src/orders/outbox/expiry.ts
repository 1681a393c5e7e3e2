import type { OrderDatabase } from "../../bindings.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";

const STEP = 10_000;

/** Deletes some of a subscription's notifications, as long as it has more than one transaction should. True means more. */
export async function shrinkOutboxStep(db: OrderDatabase, subscriptionId: string): Promise<boolean> {
  const deleted = await sql`
    DELETE FROM notifications WHERE subscription_id = ${subscriptionId} AND change_position < (
      SELECT change_position FROM notifications WHERE subscription_id = ${subscriptionId}
      ORDER BY change_position LIMIT 1 OFFSET ${STEP}
    )`.run(db);
  return deleted > 0;
}

export function deleteOutboxes(subscriptionIds: string[]): Sql[] {
  const ids = listOf(subscriptionIds);
  return [
    sql`DELETE FROM notifications WHERE subscription_id IN ${ids}`,
    sql`DELETE FROM lanes WHERE subscription_id IN ${ids}`,
    sql`DELETE FROM senders WHERE subscription_id IN ${ids}`,
  ];
}
