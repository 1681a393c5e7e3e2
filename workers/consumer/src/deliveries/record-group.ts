import type { DeliveryOutcome } from "@waybill/contracts";
import { ConflictError, emptyTrashStep, hasObjectToErase, writeGroup } from "@waybill/store";
import type { LimitFunction } from "p-limit";
import { deliveriesFailed } from "../alerts.ts";
import type { Context } from "../context.ts";
import type { WakeUps } from "../notifications/wake.ts";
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

/** What the groups of one invocation have in common. */
export interface Shared {
  /** Groups with large stored orders take turns, so that memory does not grow with the number of databases. */
  inTurn: LimitFunction;
  wakeUps: WakeUps;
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
  { inTurn, wakeUps }: Shared,
): Promise<{ results: Map<string, Result>; bytes: number }> {
  const tries = group.length > 1 ? TRIES_BEFORE_HALVING : TRIES_ALONE;
  for (let tried = 1; ; tried += 1) {
    try {
      const { bytes, ...found } = await readGroup(context, group, mode);
      const write = (): Promise<Map<string, Result>> => decideAndWrite(context, found, mode, wakeUps);
      return { results: await (bytes > SMALL_BYTES ? inTurn(write) : write()), bytes };
    } catch (error) {
      if (!(error instanceof ConflictError) || tried === tries) throw error;
      await context.sleep(context.random() * 20 * tried);
    }
  }
}

async function decideAndWrite(
  context: Context,
  found: Found,
  mode: Mode,
  wakeUps: WakeUps,
): Promise<Map<string, Result>> {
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
  if (alert || decided.some(({ changes }) => changes.length > 0)) wakeUps.add(context, due);
  if (decided.some(hasObjectToErase)) await emptyTrashStep(context, now);
  return results;
}
