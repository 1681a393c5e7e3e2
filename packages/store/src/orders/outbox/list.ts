import {
  ALERTS_KEY,
  instantOrNull,
  NotificationFilters,
  type NotificationRecord,
  type NotificationState,
  notificationIdOf,
  type Page,
  toAttemptRecord,
} from "@waybill/contracts";
import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { compareText, type From, readMerged } from "../../lists/merge.ts";
import { cursorOf, Limit, toPage } from "../../lists/page.ts";
import { between, changeBoundsOf, timeWithin } from "../../lists/time-range.ts";
import { databasesFor } from "../../routing/directory.ts";
import { allOf, type Sql, sql } from "../../sql/statement.ts";
import { orderLabelOf } from "../label.ts";
import { attemptsOf, type StoredAttempts } from "./attempts.ts";
import { locateNotification } from "./sent.ts";

/** Positions are times, so one serves every database. The database's number settles a tie. */
const cursor = cursorOf("notifications", z.tuple([z.int(), z.string()], z.int()));

export const NotificationQuery = NotificationFilters.extend({ after: cursor.schema, limit: Limit });
export type NotificationQuery = z.infer<typeof NotificationQuery>;

interface Row extends StoredAttempts {
  subscription_id: string;
  change_position: number;
  change_id: string;
  type: string;
  order_key: string;
  order_label: string | null;
  sequence: number;
  state: NotificationState;
  due_at: number | null;
  recorded_at: number;
}

/** `keys` selects a `subscription_id` and a `change_position` for each notification wanted. */
function withDetails(keys: Sql): Sql {
  return sql`SELECT n.subscription_id, n.change_position, c.body ->> '$.id' AS change_id, c.type, c.order_key,
      ${orderLabelOf(sql`c.order_key`)} AS order_label, c.sequence, c.recorded_at,
      n.state, n.attempts, n.sent_at, n.sent_ms, n.sent_status, n.sent_response,
      iif(n.state = 'pending', max(
        coalesce(lanes.due_at, c.recorded_at), (SELECT reserved_until FROM subscriptions WHERE id = n.subscription_id)
      ), NULL) AS due_at
    FROM (${keys}) wanted
    CROSS JOIN notifications n USING (subscription_id, change_position)
    CROSS JOIN changes c ON c.position = n.change_position
    LEFT JOIN lanes ON n.state = 'pending' AND lanes.subscription_id = n.subscription_id AND lanes.order_key = c.order_key
    ORDER BY n.change_position DESC, n.subscription_id DESC`;
}

function toNotification(row: From<Row>): NotificationRecord {
  return {
    id: notificationIdOf(row.subscription_id, row.change_position, row.database),
    subscription: row.subscription_id,
    change_id: row.change_id,
    type: row.type,
    order_key: row.order_key === ALERTS_KEY ? null : row.order_key,
    order_label: row.order_label,
    sequence: row.sequence,
    state: row.state,
    attempts: attemptsOf(row).map(toAttemptRecord),
    next_attempt_at: instantOrNull(row.due_at),
    created_at: formatInstant(row.recorded_at),
  };
}

export async function getNotification(bindings: Bindings, id: string): Promise<NotificationRecord | undefined> {
  const key = locateNotification(bindings, id);
  if (!key) return undefined;
  const keys = sql`SELECT ${key.subscriptionId} AS subscription_id, ${key.changePosition} AS change_position`;
  const row = await withDetails(keys).first<Row>(key.db);
  return row && toNotification({ ...row, database: key.database });
}

/** Newest first. */
export async function listNotifications(
  bindings: Bindings,
  query: NotificationQuery,
): Promise<Page<NotificationRecord>> {
  const rows = await readMerged(await databasesFor(bindings, query.order), {
    limit: query.limit + 1,
    read: (db, number) => readNewest(db, number, query),
    compare: (a, b) =>
      b.change_position - a.change_position ||
      compareText(b.subscription_id, a.subscription_id) ||
      b.database - a.database,
  });
  return toPage(rows, query.limit, toNotification, (row) =>
    cursor.encode([row.change_position, row.subscription_id, row.database]),
  );
}

/** The outbox is sorted by subscription, so this merges one page from each. */
function readNewest(db: OrderDatabase, number: number, query: NotificationQuery): Promise<Row[]> {
  const { subscription, state, order, since, until, after, limit } = query;
  const below = after && sql`${after[0]} + ((s.id, ${number}) < (${after[1]}, ${after[2] ?? 0}))`;
  const indexed = !order && state !== undefined && state !== "delivered";
  const filters = allOf(
    sql`subscription_id = s.id`,
    state && sql`state = ${state}`,
    indexed && sql`state <> 'delivered'`,
    order && sql`change_position IN (SELECT position FROM changes WHERE order_key = ${order})`,
    (since ?? until) !== undefined &&
      sql`EXISTS (SELECT 1 FROM changes WHERE position = change_position AND ${timeWithin(sql`recorded_at`, query)})`,
    between(sql`change_position`, changeBoundsOf(query), below),
  );
  const keys = sql`SELECT s.id AS subscription_id, n.change_position
    FROM subscriptions s CROSS JOIN notifications n ON n.subscription_id = s.id AND n.change_position IN (
      SELECT change_position FROM notifications ${indexed ? sql`INDEXED BY notifications_by_state` : sql``}
      WHERE ${filters} ORDER BY change_position DESC LIMIT ${limit + 1}
    )
    WHERE ${allOf(subscription && sql`s.id = ${subscription}`)}
    ORDER BY n.change_position DESC, s.id DESC LIMIT ${limit + 1}`;
  return withDetails(keys).all(db);
}
