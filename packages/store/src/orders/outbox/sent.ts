import { type NotificationKey, parseNotificationId } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { databasesOf } from "../../routing/databases.ts";
import { sql } from "../../sql/statement.ts";
import { jsonOfChange, storedChange } from "../changes/stored.ts";

/** What a notification's id says, unless no notification can have it. */
export function locateNotification(
  bindings: Bindings,
  id: string,
): (NotificationKey & { db: OrderDatabase }) | undefined {
  const key = parseNotificationId(id);
  const db = key && databasesOf(bindings)[key.database];
  return key && db && { ...key, db };
}

/** The JSON of a notification's change, which is the body of each of its attempts, byte for byte. */
export async function readNotificationBody(bindings: Bindings, id: string): Promise<string | undefined> {
  const key = locateNotification(bindings, id);
  if (!key) return undefined;
  const row = await sql`
    SELECT ${storedChange(sql`changes`)} AS stored FROM changes WHERE position = ${key.changePosition}
  `.first<{ stored: string }>(key.db);
  return row && jsonOfChange(row.stored);
}
