import type { DeliveryOutcome } from "@waybill/contracts";
import { ConflictError, emptyTrashStep, hasObjectToErase, writeGroup } from "@waybill/store";
import type { LimitFunction } from "p-limit";
import { deliveriesFailed } from "../alerts.ts";
import type { Context } from "../context.ts";
import { wakeSenders } from "../notifications/wake.ts";
import { decideGroup } from "./decide.ts";
import type { Body, Mode } from "./delivery.ts";
import { GROUP_BYTES } from "./groups.ts";
import { type Found, readGroup, readSnapshots } from "./read.ts";

export interface Result {
  outcome: DeliveryOutcome;
  order: string | null;
  changes: number;
  database: number;
}

const TRIES_BEFORE_HALVING = 2;
const TRIES_ALONE = 6;

/** Stored orders of this size may be in memory for several databases at once. */
const SMALL_BYTES = GROUP_BYTES / 8;

/** One read, pure decisions, one transaction. It starts again a few times if another writer comes between. */
export async function recordGroup(
  context: Context,
  group: Body[],
  mode: Mode,
  inTurn: LimitFunction,
): Promise<{ results: Map<string, Result>; bytes: number }> {
  const tries = group.length > 1 ? TRIES_BEFORE_HALVING : TRIES_ALONE;
  for (let tried = 1; ; tried += 1) {
    try {
      const { bytes, ...found } = await readGroup(context, group, mode);
      const write = (): Promise<Map<string, Result>> => decideAndWrite(context, found, mode);
      return { results: await (bytes > SMALL_BYTES ? inTurn(write) : write()), bytes };
    } catch (error) {
      if (!(error instanceof ConflictError) || tried === tries) throw error;
      await context.sleep(context.random() * 20 * tried);
    }
  }
}

async function decideAndWrite(context: Context, found: Found, mode: Mode): Promise<Map<string, Result>> {
  const results = new Map<string, Result>();
  if (found.deliveries.length === 0) return results;

  const stored = await readSnapshots(context.OBJECTS, found.orders);
  const now = context.now();
  const { decided, orders } = decideGroup(found.deliveries, stored, mode, now);
  const failed = decided.filter(({ outcome }) => outcome === "failed").map(({ keys }) => keys.id);
  const alert = failed.length > 0 ? deliveriesFailed(failed, now) : undefined;
  const due = await writeGroup(context, { decided, orders, alert, isReplay: mode === "replay" }, now);

  for (const { keys, outcome, changes } of decided) {
    const result = { outcome, order: keys.order_key, changes: changes.length };
    results.set(keys.id, { ...result, database: context.database });
    context.log.info("delivery_processed", { delivery: keys.id, ...result });
  }
  if (alert || decided.some(({ changes }) => changes.length > 0)) await wakeSenders(context, due);
  if (decided.some(hasObjectToErase)) await emptyTrashStep(context, now);
  return results;
}
