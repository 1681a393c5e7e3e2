// Applies tombstones and revocations to rows that are older than they are.
import { checkoutKeyOf } from "@waybill/contracts";
import type { Bindings, OrderDatabase, Scope } from "../bindings.ts";
import { putInTrash } from "../objects/trash.ts";
import { deleteDeliveries } from "../orders/deliveries/expiry.ts";
import { eraseOrderlessDeliveries } from "../orders/erasure.ts";
import { removeOrders } from "../orders/expiry.ts";
import type { Checkout } from "../orders/registrations/match.ts";
import { databasesOf, inEvery, inGroups, mainOf } from "../routing/databases.ts";
import { locate } from "../routing/directory.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";
import type { RestoreTask } from "./tasks.ts";

/** An erasure costs some statements in each database that it reaches, and each order may lead it to others. */
const ordersAtOnce = (bindings: Bindings): number => (databasesOf(bindings).length > 6 ? 4 : 50);

/** Does to some orders of a database what a request for their erasure does. */
type Erase = (db: OrderDatabase, keys: string[]) => Promise<void>;

/** Each tombstone must be where the directory says. */
export function erasingTasks(erase: Erase, now: number): RestoreTask[] {
  return [removeBuriedOrders(erase, now), forgetBuriedRegistrations, eraseBuriedBodies(now), revokeAgain];
}

const removeBuriedOrders = (erase: Erase, now: number): RestoreTask => ({
  table: "tombstones",
  async run({ bindings, DB }, stretch) {
    const limit = ordersAtOnce(bindings);
    const buried = await sql`
      SELECT order_key, cause FROM tombstones t WHERE ${stretch} AND (
        EXISTS (SELECT 1 FROM orders WHERE key = t.order_key)
        OR EXISTS (SELECT 1 FROM deliveries WHERE order_key = t.order_key AND +outcome <> 'erased')
        OR EXISTS (SELECT 1 FROM registrations WHERE order_key = t.order_key)
      ) ORDER BY order_key LIMIT ${limit}`.all<{ order_key: string; cause: string }>(DB);
    const [erased = [], expired = []] = ["erased", "expired"].map((wanted) =>
      buried.filter(({ cause }) => cause === wanted).map(({ order_key }) => order_key),
    );
    if (erased.length > 0) {
      const buyers = await sql`
        SELECT reference, t.created_at AS erased_at FROM (
          SELECT key, reference FROM orders WHERE key IN ${listOf(erased)}
          UNION SELECT order_key, reference FROM registrations WHERE order_key IN ${listOf(erased)}
        ) CROSS JOIN tombstones t ON t.order_key = key`.all<Buyer>(DB);
      await deleteTokensOfErased(bindings, buyers);
      await erase(DB, erased);
    }
    if (expired.length > 0) await expire(DB, expired, now);
    const last = buried[limit - 1];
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

interface Buyer {
  reference: string | null;
  erased_at: number;
}

/** A buyer's token names the buyer, and no tombstone does. So a buyer whose every order is erased counts as erased. */
async function deleteTokensOfErased(bindings: Bindings, buyers: Buyer[]): Promise<void> {
  const main = mainOf(bindings);
  const found = await transact(
    main,
    withRows(
      buyers,
      ["reference", "erased_at"],
      (listed) => sql`
        SELECT DISTINCT t.id, t.reference FROM ${listed} buyer CROSS JOIN tokens t ON t.reference = buyer.reference
        WHERE t.created_at <= erased_at`,
    ),
  );
  const tokens = rowsOf<{ id: string; reference: string }>(...found);
  if (tokens.length === 0) return;
  const withOrders = await inEvery(bindings, (db) =>
    sql`
      SELECT DISTINCT reference FROM orders o WHERE reference IN ${listOf(tokens.map(({ reference }) => reference))}
        AND NOT EXISTS (SELECT 1 FROM tombstones WHERE order_key = o.key)`.all<{ reference: string }>(db),
  );
  const kept = new Set(withOrders.flat().map(({ reference }) => reference));
  const ids = listOf(tokens.filter(({ reference }) => !kept.has(reference)).map(({ id }) => id));
  await transact(main, [sql`DELETE FROM withheld WHERE owner IN ${ids}`, sql`DELETE FROM tokens WHERE id IN ${ids}`]);
}

/**
 * The rows whose order was erased, or whose checkout if they name no order. That tombstone may be in another database,
 * and a checkout's is under a hash, which SQL cannot compute.
 */
async function withTombstones<Row extends Checkout & { order_key: string | null }>(
  { bindings, DB }: Scope,
  query: Sql,
): Promise<Array<Row & { erased_at: number }>> {
  const rows = await query.all<Row>(DB);
  const keys = rows.map(({ order_key, merchant, checkout_id }) => order_key ?? checkoutKeyOf(merchant, checkout_id));
  const found = await inGroups(bindings, keys, await locate(bindings, keys), (db, own) =>
    sql`
      SELECT order_key, created_at FROM tombstones WHERE order_key IN ${listOf(own)} AND cause = 'erased'
    `.all<{ order_key: string; created_at: number }>(db),
  );
  const times = new Map(found.flat().map(({ order_key, created_at }) => [order_key, created_at]));
  return rows.flatMap((row, index) => {
    const erased_at = times.get(keys[index] as string);
    return erased_at === undefined ? [] : [{ ...row, erased_at }];
  });
}

const forgetBuriedRegistrations: RestoreTask = {
  table: "registrations",
  async run(scope, stretch) {
    const buried = await withTombstones<Checkout & { id: string; order_key: string | null; reference: string | null }>(
      scope,
      sql`SELECT id, order_key, merchant, checkout_id, reference FROM registrations WHERE ${stretch}`,
    );
    if (buried.length === 0) return {};
    await deleteTokensOfErased(scope.bindings, buried);
    await sql`DELETE FROM registrations WHERE id IN ${listOf(buried.map(({ id }) => id))}`.run(scope.DB);
    return {};
  },
};

const eraseBuriedBodies = (now: number): RestoreTask => ({
  table: "deliveries",
  async run(scope, stretch) {
    const buried = await withTombstones(
      scope,
      sql`
        SELECT DISTINCT order_key, merchant, checkout_id FROM deliveries
        WHERE ${stretch} AND +order_key IS NULL AND +checkout_id IS NOT NULL`,
    );
    await eraseOrderlessDeliveries(scope.DB, buried, now);
    return {};
  },
});

/** A revoked token is deleted after a while, and from then on only the audit trail knows. */
const revokeAgain: RestoreTask = {
  reach: "main",
  table: "audit",
  async run({ DB }, stretch) {
    await sql`
      UPDATE tokens SET revoked_at = revocation.at
      FROM (SELECT subject, at FROM audit WHERE ${stretch} AND action = 'token.revoke') revocation
      WHERE tokens.id = revocation.subject AND revoked_at IS NULL`.run(DB);
    return {};
  },
};
