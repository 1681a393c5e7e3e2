// Applies tombstones and revocations to rows that are older than they are.
import { checkoutKeyOf } from "@waybill/contracts";
import type { OrderDatabase, Storage } from "../bindings.ts";
import { putInTrash } from "../objects/trash.ts";
import { deleteDeliveries } from "../orders/deliveries/expiry.ts";
import { eraseOrderlessDeliveries } from "../orders/erasure.ts";
import { removeOrders } from "../orders/expiry.ts";
import type { Checkout } from "../orders/registrations/match.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import type { RestoreTask } from "./tasks.ts";

const ORDERS_AT_ONCE = 50;

/** `erase` does to some orders what a request for their erasure does. */
export function erasingTasks(erase: (keys: string[]) => Promise<void>, now: number): RestoreTask[] {
  return [removeBuriedOrders(erase, now), forgetBuriedRegistrations, eraseBuriedBodies(now), revokeAgain];
}

const removeBuriedOrders = (erase: (keys: string[]) => Promise<void>, now: number): RestoreTask => ({
  table: "tombstones",
  async run({ DB }, stretch) {
    const buried = await sql`
      SELECT order_key, cause FROM tombstones t WHERE ${stretch} AND (
        EXISTS (SELECT 1 FROM orders WHERE key = t.order_key)
        OR EXISTS (SELECT 1 FROM deliveries WHERE order_key = t.order_key AND +outcome <> 'erased')
        OR EXISTS (SELECT 1 FROM registrations WHERE order_key = t.order_key)
      ) ORDER BY order_key LIMIT ${ORDERS_AT_ONCE}`.all<{ order_key: string; cause: string }>(DB);
    const [erased = [], expired = []] = ["erased", "expired"].map((wanted) =>
      buried.filter(({ cause }) => cause === wanted).map(({ order_key }) => order_key),
    );
    if (erased.length > 0) {
      const buyers = sql`(
        SELECT reference, t.created_at AS erased_at FROM (
          SELECT key, reference FROM orders WHERE key IN ${listOf(erased)}
          UNION SELECT order_key, reference FROM registrations WHERE order_key IN ${listOf(erased)}
        ) CROSS JOIN tombstones t ON t.order_key = key
      )`;
      await transact(DB, deleteTokensOfErased(buyers));
      await erase(erased);
    }
    if (expired.length > 0) await expire(DB, expired, now);
    const last = buried[ORDERS_AT_ONCE - 1];
    return { erased: erased.length, stoppedAt: last && [last.order_key] };
  },
});

async function expire(db: OrderDatabase, keys: string[], now: number): Promise<void> {
  await transact(db, [
    putInTrash("snapshots", keys, now),
    removeOrders(listOf(keys)),
    deleteDeliveries(sql`(SELECT position FROM deliveries WHERE order_key IN ${listOf(keys)})`, now),
  ]);
}

/**
 * A buyer's token names the buyer, and no tombstone does. So a buyer whose every order is erased counts as erased.
 * `buyers` is a table of `reference` and `erased_at`.
 */
function deleteTokensOfErased(buyers: Sql): Sql[] {
  const ids = sql`(
    SELECT tokens.id FROM ${buyers} buyer CROSS JOIN tokens ON tokens.reference = buyer.reference
    WHERE tokens.created_at <= erased_at AND NOT EXISTS (
      SELECT 1 FROM orders o WHERE o.reference = buyer.reference
        AND NOT EXISTS (SELECT 1 FROM tombstones WHERE order_key = o.key)
    )
  )`;
  return [sql`DELETE FROM withheld WHERE owner IN ${ids}`, sql`DELETE FROM tokens WHERE id IN ${ids}`];
}

/** A checkout's tombstone is under a hash, which SQL cannot compute. */
async function withTombstones<Row extends Checkout>(
  { DB }: Storage,
  query: Sql,
): Promise<Array<Row & { erased_at: number }>> {
  const rows = await query.all<Row>(DB);
  if (rows.length === 0) return [];
  const keys = rows.map(({ merchant, checkout_id }) => checkoutKeyOf(merchant, checkout_id));
  const found = await sql`SELECT order_key, created_at FROM tombstones WHERE order_key IN ${listOf(keys)}`.all<{
    order_key: string;
    created_at: number;
  }>(DB);
  const times = new Map(found.map(({ order_key, created_at }) => [order_key, created_at]));
  return rows.flatMap((row, index) => {
    const erased_at = times.get(keys[index] as string);
    return erased_at === undefined ? [] : [{ ...row, erased_at }];
  });
}

const forgetBuriedRegistrations: RestoreTask = {
  table: "registrations",
  async run(storage, stretch) {
    const buried = await withTombstones<Checkout & { id: string; reference: string | null }>(
      storage,
      sql`SELECT id, merchant, checkout_id, reference FROM registrations WHERE ${stretch} AND +order_id IS NULL`,
    );
    await transact(
      storage.DB,
      withRows(buried, ["id", "reference", "erased_at"], (listed) => [
        ...deleteTokensOfErased(listed),
        sql`DELETE FROM registrations WHERE id IN (SELECT id FROM ${listed})`,
      ]),
    );
    return {};
  },
};

const eraseBuriedBodies = (now: number): RestoreTask => ({
  table: "deliveries",
  async run(storage, stretch) {
    const buried = await withTombstones(
      storage,
      sql`
        SELECT DISTINCT merchant, checkout_id FROM deliveries
        WHERE ${stretch} AND +order_key IS NULL AND +checkout_id IS NOT NULL`,
    );
    await eraseOrderlessDeliveries(storage.DB, buried, now);
    return {};
  },
});

/** A revoked token is deleted after a while, and from then on only the audit trail knows. */
const revokeAgain: RestoreTask = {
  table: "audit",
  async run({ DB }, stretch) {
    await sql`
      UPDATE tokens SET revoked_at = revocation.at
      FROM (SELECT subject, at FROM audit WHERE ${stretch} AND action = 'token.revoke') revocation
      WHERE tokens.id = revocation.subject AND revoked_at IS NULL`.run(DB);
    return {};
  },
};
