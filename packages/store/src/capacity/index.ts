import type { Capacity } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { mainOf } from "../routing/databases.ts";
import { forecast } from "./forecast.ts";
import { growthIn, readHistory, saveSampleIfDue } from "./history.ts";
import { measureDatabases } from "./measure.ts";

/** How full each database is, and how long the room lasts. It answers while any but the main one is down. */
export async function getCapacity(bindings: Bindings, now: number): Promise<Capacity> {
  const databases = await measureDatabases(bindings);
  return forecast(databases, growthIn(await readHistory(mainOf(bindings), databases, now)));
}

/** For the cron: as `getCapacity`, and it keeps the history. `isAmple` is far enough from low to end an alert. */
export async function trackCapacity(bindings: Bindings, now: number): Promise<Capacity & { isAmple: boolean }> {
  const databases = await measureDatabases(bindings);
  const history = await readHistory(mainOf(bindings), databases, now);
  await saveSampleIfDue(mainOf(bindings), history);
  const growth = growthIn(history);
  return {
    ...forecast(databases, growth),
    isAmple: history.latest !== undefined && !forecast(databases, growth, 1.5).is_low,
  };
}
