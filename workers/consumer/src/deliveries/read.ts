import { ConflictError, hasSeveral, type OrderRow, readKnown, readOrderState } from "@waybill/store";
import type { Context } from "../context.ts";
import { underMerchant } from "./bodies.ts";
import type { Body, Delivery, Mode, StoredOrder } from "./delivery.ts";
import { GROUP_BYTES, GroupTooLarge } from "./groups.ts";
import { eraseLatecomers, isErased } from "./latecomers.ts";

export interface Found {
  deliveries: Delivery[];
  orders: OrderRow[];
}

/** What D1 holds that bears on a group, and the size of those orders. Leaves out what needs no deciding. */
export async function readGroup(context: Context, group: Body[], mode: Mode): Promise<Found & { bytes: number }> {
  let found = await lookUp(context, group);
  // With one database this is where a signer turns out to be an alias, which costs a second read.
  while (found.deliveries.some(({ keys, known }) => known.merchant !== keys.merchant)) {
    if (hasSeveral(context.bindings)) throw new ConflictError("An alias has changed since the delivery was routed");
    const rekeyed = found.deliveries.map((each) =>
      underMerchant(
        { ...each, wasErasedAsSigned: each.wasErasedAsSigned ?? isErased(each.known) },
        each.known.merchant,
      ),
    );
    found = await lookUp(context, rekeyed);
  }
  if (await eraseLatecomers(context, found.deliveries)) found = await lookUp(context, found.deliveries);

  const deliveries = found.deliveries.filter(({ known }) => known.outcome === null || mode === "replay");
  const needed = new Set(mode === "failed" ? [] : deliveries.map(({ keys }) => keys.order_key));
  const orders = found.orders.filter(({ key }) => needed.has(key));
  const bytes = orders.reduce((sum, row) => sum + row.snapshot_size, 0);
  if (bytes > GROUP_BYTES && orders.length > 1) throw new GroupTooLarge();
  return { deliveries, orders, bytes };
}

export async function readSnapshots(objects: R2Bucket, orders: OrderRow[]): Promise<Map<string, StoredOrder>> {
  const stored = new Map<string, StoredOrder>();
  for (const row of orders) stored.set(row.key, { row, state: await readOrderState(objects, row) });
  return stored;
}

export async function lookUp({ DB }: Context, bodies: Body[]): Promise<Found> {
  const read = await readKnown(
    DB,
    bodies.map(({ keys }) => keys),
  );
  const deliveries = bodies.map((body) => {
    const known = read.known.get(body.keys.id);
    if (!known) throw new Error("D1 answered with fewer rows than it was asked for");
    return { ...body, known };
  });
  return { deliveries, orders: read.orders };
}
