// What this isolate has lately seen of each database. The cron's findings are in D1, and are up to a minute old.
import type { DatabaseOutage } from "@waybill/store";
import type { Context } from "../context.ts";

const AVOID_MS = 60_000;
const REST_MS = 20_000;

const lastOutages = new WeakMap<object, Map<number, { outage: DatabaseOutage; at: number }>>();

export function noteOutage({ env, now }: Context, outage: DatabaseOutage): void {
  // One that `restingFrom` gave is no news, and must not prolong the rest.
  if (!outage.database || lastOutages.get(env)?.get(outage.database)?.outage === outage) return;
  lastOutages.set(env, (lastOutages.get(env) ?? new Map()).set(outage.database, { outage, at: now() }));
}

/** It has just failed, so new orders are better off elsewhere. */
export function isAvoided({ env, now }: Context, database: number): boolean {
  return (lastOutages.get(env)?.get(database)?.at ?? -Infinity) > now() - AVOID_MS;
}

/** Set while a database that was slow to fail is not tried again. Each try would hold up a batch of the others' orders. */
export function restingFrom({ env, now }: Context, database: number): DatabaseOutage | undefined {
  const last = lastOutages.get(env)?.get(database);
  return last?.outage.kind === "overloaded" && last.at > now() - REST_MS ? last.outage : undefined;
}
