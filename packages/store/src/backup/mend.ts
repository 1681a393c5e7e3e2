// Makes each order whole at the moment when its own row was read. See `plan.ts` for why that is enough.
import { ALERTS_KEY } from "@waybill/contracts";
import pLimit from "p-limit";
import type { Storage } from "../bindings.ts";
import { CONNECTIONS, listKeys } from "../objects/keys.ts";
import { snapshotPrefixOf, versionOfSnapshotKey } from "../objects/snapshots.ts";
import { READERS_DONE_MS } from "../objects/trash.ts";
import { deleteChanges } from "../orders/changes/expiry.ts";
import { HAS_BODY } from "../orders/deliveries/bodies.ts";
import { applyRegistrations } from "../orders/registrations/apply.ts";
import type { Registration } from "../orders/registrations/match.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { deleting, type RestoreTask } from "./tasks.ts";

export function mendingTasks(backupStartedAt: number, now: number): RestoreTask[] {
  return [
    // A delivery that was replayed meanwhile was read at both its positions, and only the later row has stayed.
    deleting(
      "delivery_bodies",
      sql`NOT EXISTS (SELECT 1 FROM deliveries d WHERE d.position = delivery_bodies.position)`,
    ),
    dropLaterChanges,
    replayLaterDeliveries(backupStartedAt, now),
    deleting(
      "notifications",
      sql`(
        NOT EXISTS (SELECT 1 FROM changes WHERE position = change_position)
        OR NOT EXISTS (SELECT 1 FROM subscriptions WHERE id = subscription_id)
      )`,
    ),
    // A term that came after its order was read is not in the order's list, where erasure would look for it.
    deleting(
      "order_terms",
      sql`NOT EXISTS (
        SELECT 1 FROM orders o WHERE o.key = order_key AND (unlisted OR term IN (SELECT value FROM json_each(o.terms)))
      )`,
    ),
    linkLaterRegistrations(backupStartedAt - READERS_DONE_MS, now),
  ];
}

const dropLaterChanges: RestoreTask = {
  table: "changes",
  async run({ DB }, stretch) {
    const later = sql`(
      SELECT position FROM changes c WHERE ${stretch} AND order_key <> ${ALERTS_KEY}
        AND sequence > coalesce((SELECT sequence FROM orders WHERE key = c.order_key), 0)
    )`;
    await transact(DB, deleteChanges(later));
    return {};
  },
};

/**
 * What an order had not taken in when it was read is `failed`, which the cron retries. A delivery that brought no
 * change does not show whether it came before or after, so all those from the time of the backup are taken in again.
 */
const replayLaterDeliveries = (startedAt: number, now: number): RestoreTask => ({
  table: "deliveries",
  async run({ DB }, stretch) {
    const reached = sql`coalesce((SELECT sequence FROM orders WHERE key = order_key), 0)`;
    const replayed = await sql`
      UPDATE deliveries SET outcome = 'failed', replay_at = ${now},
        reason = 'It arrived while the restored backup was being taken, and is applied again.',
        first_sequence = iif(first_sequence <= ${reached}, first_sequence, NULL),
        last_sequence = iif(first_sequence <= ${reached}, min(last_sequence, ${reached}), NULL)
      WHERE ${stretch} AND +outcome IN ('applied', 'unchanged', 'stale') AND ${HAS_BODY}
        AND coalesce(last_sequence > ${reached}, processed_at >= ${startedAt})`.run(DB);
    return { replayed };
  },
});

const linkLaterRegistrations = (since: number, now: number): RestoreTask => ({
  table: "registrations",
  async run({ DB }, stretch) {
    const recent = await sql`
      SELECT * FROM registrations r WHERE ${stretch} AND +updated_at >= ${since} AND EXISTS (
        SELECT 1 FROM orders o WHERE (o.key = r.order_key OR (o.merchant = r.merchant AND o.checkout_id = r.checkout_id))
          AND (NOT o.registered OR o.reference IS NOT coalesce(r.reference, o.reference))
      )`.all<Registration>(DB);
    const [_save, ...link] = applyRegistrations(recent, now);
    await transact(DB, link);
    return {};
  },
});

const LARGE_ORDERS_AT_ONCE = 100;

interface LargeOrder {
  position: number;
  key: string;
  snapshot_key: string;
}

/** Time Travel takes D1 back and not R2, so a row can point to a snapshot that a later one has since replaced. */
export const findSnapshots: RestoreTask = {
  table: "orders",
  async run(storage, stretch) {
    const large = await sql`
      SELECT position, key, snapshot_key FROM orders WHERE ${stretch} AND snapshot_key IS NOT NULL
      ORDER BY position LIMIT ${LARGE_ORDERS_AT_ONCE}`.all<LargeOrder>(storage.DB);
    const found = await pLimit(CONNECTIONS).map(large, (order) => findSnapshot(storage, order));
    const last = large[LARGE_ORDERS_AT_ONCE - 1];
    return {
      advanced: found.filter((each) => each === "later").length,
      stranded_keys: large.filter((_, index) => found[index] === "none").map(({ key }) => key),
      stoppedAt: last && [last.position],
    };
  },
};

async function findSnapshot({ DB, OBJECTS }: Storage, order: LargeOrder): Promise<"own" | "later" | "none"> {
  const keys = await listKeys(OBJECTS, { prefix: snapshotPrefixOf(order.key) });
  if (keys.includes(order.snapshot_key)) return "own";
  const newest = keys
    .filter((key) => versionOfSnapshotKey(key) >= versionOfSnapshotKey(order.snapshot_key))
    .sort((a, b) => versionOfSnapshotKey(b) - versionOfSnapshotKey(a))[0];
  const object = newest && (await OBJECTS.head(newest));
  if (!object) return "none";
  await transact(DB, [
    sql`
      UPDATE orders SET snapshot_key = ${object.key}, snapshot_size = ${object.size},
        version = max(version, ${versionOfSnapshotKey(object.key)}) + 1
      WHERE key = ${order.key}`,
    // The cron then gives the order the status and parcels of that snapshot.
    sql`DELETE FROM marks WHERE name = 'walk:reassess'`,
  ]);
  return "later";
}
