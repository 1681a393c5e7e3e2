import type { Order } from "@waybill/ucp";

/** The columns of `orders` that say where its snapshot is. */
export interface SnapshotColumns {
  snapshot: string | null;
  snapshot_key: string | null;
}

/** An order's current snapshot, from its row or from R2. */
export async function readSnapshot(objects: R2Bucket, row: SnapshotColumns): Promise<Order> {
  if (row.snapshot !== null) return JSON.parse(row.snapshot);
  const object = await objects.get(row.snapshot_key ?? "");
  if (!object) throw new Error(`R2 has no object ${row.snapshot_key}`);
  return (await object.json<{ order: Order }>()).order;
}
