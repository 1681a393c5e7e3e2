import { orderKeyOf } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import {
  buryCheckouts,
  type Checkout,
  deleteRegistrationsOfReference,
  deleteTokensOf,
  emptyTrashStep,
  eraseOrderlessDeliveries,
  eraseOrders,
  eraseSharedRegistrations,
  findCheckoutsOfReference,
  findOrderNames,
  findOrdersOfReference,
  findSharers,
  hasSeveral,
  locate,
  traceOrder,
  underEveryName,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { makeCopy, makeDueCopies } from "../databases/checkouts.ts";
import { everywhere } from "../databases/everywhere.ts";
import { byHome, byPlacement, inDatabaseOf } from "../databases/placement.ts";
import { noteCheckouts } from "../sweep/checkouts.ts";

const ORDERS_PER_TRANSACTION = 50;

export async function eraseOrder(context: Context, key: string): Promise<void> {
  const own = await inDatabaseOf(context, key);
  if (!(await traceOrder(own.DB, key))) throw new WaybillError("not_found", "No order has this key.");
  await finishNotingCheckouts(context);
  for (const there of await erase(own, [key])) await emptyTrashNow(there);
}

/** Each step leaves what the later ones go by, so a request that fails halfway can be repeated. It needs every database. */
export async function eraseReference(context: Context, reference: string): Promise<{ orders: number }> {
  const { main, bindings, now } = context;
  if (hasSeveral(bindings)) await everywhere(context, makeDueCopies);
  const found = await everywhere(context, ({ DB }) => findCheckoutsOfReference(DB, reference));
  const checkouts = await underEveryName(main, found.flat());
  // First, so that a delivery either commits in time to be found below, or meets the tombstone.
  for (const [home, own] of await byPlacement(context, checkouts, (checkout) => ({ ...checkout, order_key: null }))) {
    for (const copy of await buryCheckouts(home.DB, own, now())) await makeCopy(home, copy);
  }
  await finishNotingCheckouts(context);

  const keys = await everywhere(context, async (there) => {
    await eraseOrderlessDeliveries(there.DB, checkouts, now());
    const named = await findOrdersOfReference(there.DB, reference, checkouts);
    // A registration can name an order in another database. That one knows better whose it is.
    const databaseOf = await locate(bindings, named);
    return named.filter((key) => databaseOf(key) === there.database);
  });
  const orders = keys.flat().length;
  let erased = 0;
  for (const [database, own] of keys.entries()) {
    for (let start = 0; start < own.length; start += ORDERS_PER_TRANSACTION) {
      if (erased > 0 && !context.hasBudget()) throw unfinished(`${erased} of ${orders} orders are erased.`);
      const some = own.slice(start, start + ORDERS_PER_TRANSACTION);
      await erase(context.in(database), some);
      erased += some.length;
    }
  }
  await everywhere(context, ({ DB }) => deleteRegistrationsOfReference(DB, reference));
  await deleteTokensOf(main, reference);
  await everywhere(context, emptyTrashNow);
  return { orders };
}

/**
 * Erases orders of one database, last of all in that one. Gives the databases whose trash it has added to. A delivery
 * that was never applied may be stored under a name that has since become an alias, and so may be in another.
 */
export async function erase(own: Context, keys: string[]): Promise<Context[]> {
  const { main, now } = own;
  const names = await findOrderNames(own.DB, keys);
  const lone = await underEveryName(main, names.lone);
  const others = await databasesWith(own, await underEveryName(main, names.checkouts));
  for (const { DB } of [...others, own]) await eraseOrderlessDeliveries(DB, lone, now());
  for (const { DB } of others) await eraseSharedRegistrations(DB, keys, lone);

  const twins = (await underEveryName(main, names.ids))
    .map(({ merchant, order_id }) => ({ merchant, order_key: orderKeyOf(merchant, order_id), checkout_id: null }))
    .filter(({ order_key }) => !keys.includes(order_key));
  const placed = await byPlacement(own, twins, (twin) => twin);
  for (const [{ DB }, some] of placed)
    await eraseOrders(
      DB,
      some.map(({ order_key }) => order_key),
      now(),
    );
  await eraseOrders(own.DB, keys, now());
  for (const order of keys) own.log.info("order_erased", { order });
  return [...new Set([own, ...others, ...placed.map(([there]) => there)])];
}

/** The other databases that may hold something of these checkouts: their homes, those that share them, and the main one. */
async function databasesWith(own: Context, checkouts: Checkout[]): Promise<Context[]> {
  if (!hasSeveral(own.bindings) || checkouts.length === 0) return [];
  const numbers = new Set([0]);
  for (const [home, some] of await byHome(own, checkouts)) {
    for (const database of [home.database, ...(await findSharers(home.DB, some))]) numbers.add(database);
  }
  return [...numbers].filter((database) => database !== own.database).map(own.in);
}

/** The cron does this in the minutes after an upgrade. An erasure that comes sooner cannot go on without it. */
async function finishNotingCheckouts(context: Context): Promise<void> {
  while (await noteCheckouts(context)) {
    if (!context.hasBudget()) throw unfinished("Deliveries from before the upgrade are being read.");
  }
}

/** D1 goes first, in transactions that also list what to delete from R2. If this part fails, the sweep finishes it. */
async function emptyTrashNow(context: Context): Promise<void> {
  const now = context.now();
  let more = true;
  while (more && context.hasBudget()) more = await emptyTrashStep(context, now);
}

const unfinished = (progress: string): WaybillError =>
  new WaybillError("unavailable", `${progress} Repeat the request for the rest.`);
