// Makes the directory and the databases agree. A backup of one database has no directory, the target's tombstones lie
// where its own directory put them, and Time Travel takes entries away. Whatever has no entry is entered where it is,
// and whatever is not where its entry says is brought there. On the way, each shared checkout's copies are marked due.
import { checkoutKeyOf } from "@waybill/contracts";
import type { OrderDatabase, Scope } from "../bindings.ts";
import { HAS_BODY } from "../orders/deliveries/bodies.ts";
import { deleteOrders } from "../orders/expiry.ts";
import { applyRegistrations } from "../orders/registrations/apply.ts";
import type { Registration } from "../orders/registrations/match.ts";
import { shareCheckouts } from "../orders/registrations/shared.ts";
import { databaseAt, inGroups, mainOf } from "../routing/databases.ts";
import { correctEntries, enterKeys, type Subject } from "../routing/directory.ts";
import { numberOf } from "../sql/numbered.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { MERGE_TOMBSTONES } from "./tables.ts";
import type { RestoreTask } from "./tasks.ts";

/** In the order of their claims to a key. */
export function directoryTasks(now: number): RestoreTask[] {
  return [enterOrders, placeRegistrations(now), placeOrders(now), placeUnappliedDeliveries(now), placeTombstones];
}

/** Enters these keys under this database, unless they have entries, and says where each is. */
async function enter({ bindings, DB }: Scope, keys: string[]): Promise<(key: string) => number> {
  const here = numberOf(DB);
  if (keys.length === 0) return () => here;
  const entries = await enterKeys(bindings, new Map(keys.map((key) => [key, here])));
  return (key) => entries.get(key) ?? here;
}

type Misplaced<Row> = Row & { order_key: string; database: number };

/** Enters and shares what some rows name. Gives those whose order is placed in another database. */
async function enterSubjects<Row extends Subject>(scope: Scope, query: Sql): Promise<Array<Misplaced<Row>>> {
  const here = numberOf(scope.DB);
  const rows = await query.all<Row>(scope.DB);
  const checkouts = rows.flatMap(({ merchant, checkout_id, order_key }) =>
    checkout_id === null ? [] : [{ merchant, checkout_id, order_key, key: checkoutKeyOf(merchant, checkout_id) }],
  );
  const databaseOf = await enter(scope, [
    ...rows.flatMap(({ order_key }) => order_key ?? []),
    ...checkouts.map(({ key }) => key),
  ]);

  const copies = checkouts.flatMap((checkout) =>
    [...new Set([here, checkout.order_key === null ? here : databaseOf(checkout.order_key)])]
      .filter((database) => database !== databaseOf(checkout.key))
      .map((database) => ({ ...checkout, database })),
  );
  await inGroups(scope.bindings, copies, ({ key }) => databaseOf(key), shareCheckouts);
  return rows.flatMap(({ order_key, ...row }) =>
    order_key === null || databaseOf(order_key) === here
      ? []
      : [{ ...(row as Row), order_key, database: databaseOf(order_key) }],
  );
}

interface FirstSeen {
  key: string;
  created_at: number;
}

/** An order that lost its entry may have been placed again since. It belongs where it was first, with its history. */
const enterOrders: RestoreTask = {
  table: "orders",
  async run(scope, stretch) {
    const { bindings, DB } = scope;
    const orders = await sql`SELECT key, created_at FROM orders WHERE ${stretch}`.all<FirstSeen>(DB);
    const databaseOf = await enter(
      scope,
      orders.map(({ key }) => key),
    );
    const misplaced = orders.filter(({ key }) => databaseOf(key) !== numberOf(DB));
    const first = await inGroups(bindings, misplaced, ({ key }) => databaseOf(key), findEarlier);
    if (first.flat().length > 0) await correctEntries(first.flat(), numberOf(DB)).run(mainOf(bindings));
    return {};
  },
};

/** The keys of those that a database got later, or does not have. */
async function findEarlier(db: OrderDatabase, orders: FirstSeen[]): Promise<string[]> {
  const rivals = await sql`
    SELECT key, created_at FROM orders WHERE key IN ${listOf(orders.map(({ key }) => key))}`.all<FirstSeen>(db);
  const times = new Map(rivals.map(({ key, created_at }) => [key, created_at]));
  return orders.filter(({ key, created_at }) => created_at < (times.get(key) ?? Infinity)).map(({ key }) => key);
}

/** One that names a checkout reaches its order as a copy. Any other is moved, to one database at a time. */
const placeRegistrations = (now: number): RestoreTask => ({
  table: "registrations",
  async run(scope, stretch) {
    const misplaced = await enterSubjects<Registration & Subject & { id: string }>(
      scope,
      sql`SELECT * FROM registrations WHERE ${stretch}`,
    );
    const strays = misplaced.filter(({ checkout_id }) => checkout_id === null);
    const database = strays[0]?.database;
    if (database === undefined) return {};
    const moved = strays.filter((stray) => stray.database === database);
    await transact(databaseAt(scope.bindings, database), applyRegistrations(moved, now));
    await sql`DELETE FROM registrations WHERE id IN ${listOf(moved.map(({ id }) => id))}`.run(scope.DB);
    return { again: moved.length < strays.length };
  },
});

/** A replay takes a delivery to its order's database. */
const sendOn = (keys: Sql, now: number): Sql =>
  sql`UPDATE deliveries SET replay_at = ${now} WHERE order_key IN ${keys} AND ${HAS_BODY}`;

/** An order that is misplaced by now is the later of two. It is taken apart, and its deliveries go to the first. */
const placeOrders = (now: number): RestoreTask => ({
  table: "orders",
  async run(scope, stretch) {
    const later = await enterSubjects(
      scope,
      sql`SELECT merchant, key AS order_key, checkout_id FROM orders WHERE ${stretch}`,
    );
    if (later.length === 0) return {};
    const keys = listOf(later.map(({ order_key }) => order_key));
    await transact(scope.DB, [
      sendOn(keys, now),
      deleteOrders(keys),
      sql`DELETE FROM trash WHERE kind = 'snapshots' AND id IN ${keys}`,
    ]);
    return { merged: later.length };
  },
});

const placeUnappliedDeliveries = (now: number): RestoreTask => ({
  table: "deliveries",
  async run(scope, stretch) {
    const misplaced = await enterSubjects(
      scope,
      sql`
        SELECT DISTINCT merchant, order_key, checkout_id FROM deliveries
        WHERE ${stretch} AND +outcome IN ('held', 'invalid', 'failed') AND coalesce(order_key, checkout_id) IS NOT NULL`,
    );
    if (misplaced.length > 0) await sendOn(listOf(misplaced.map(({ order_key }) => order_key)), now).run(scope.DB);
    return {};
  },
});

interface Tombstone {
  order_key: string;
  cause: string;
  created_at: number;
}

const placeTombstones: RestoreTask = {
  table: "tombstones",
  async run(scope, stretch) {
    const { bindings, DB } = scope;
    const tombstones = await sql`SELECT order_key, cause, created_at FROM tombstones WHERE ${stretch}`.all<Tombstone>(
      DB,
    );
    const databaseOf = await enter(
      scope,
      tombstones.map(({ order_key }) => order_key),
    );
    const misplaced = tombstones.filter(({ order_key }) => databaseOf(order_key) !== numberOf(DB));
    if (misplaced.length === 0) return {};
    await inGroups(bindings, misplaced, ({ order_key }) => databaseOf(order_key), addTombstones);
    // A checkout's stays as well, since this may be a database that shares it.
    await sql`
      DELETE FROM tombstones
      WHERE order_key IN ${listOf(misplaced.map(({ order_key }) => order_key))} AND order_key GLOB 'ord_*'`.run(DB);
    return {};
  },
};

const addTombstones = (db: OrderDatabase, tombstones: Tombstone[]): Promise<unknown> =>
  transact(
    db,
    withRows(
      tombstones,
      ["order_key", "cause", "created_at"],
      (added) => sql`
        INSERT INTO tombstones (order_key, cause, created_at) SELECT order_key, cause, created_at FROM ${added} WHERE TRUE
        ${MERGE_TOMBSTONES}`,
    ),
  );
