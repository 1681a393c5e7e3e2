import { HOUR_MS } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { inEvery } from "../routing/databases.ts";
import { withRows } from "../sql/rows.ts";
import { type Sql, sql } from "../sql/statement.ts";

export interface Occurrence {
  outcome: string;
  ms: number;
}

/** Adds to the hourly rollups, in the transaction that records the things themselves, so that the two always agree. */
export function countActivity(kind: ActivityRow["kind"], rows: Occurrence[], now: number): Sql[] {
  const sums = Array.from(
    Map.groupBy(rows, ({ outcome }) => outcome),
    ([outcome, alike]) => ({
      outcome,
      count: alike.length,
      total_ms: alike.reduce((total, { ms }) => total + ms, 0),
      max_ms: alike.reduce((most, { ms }) => Math.max(most, ms), 0),
    }),
  );
  return withRows(
    sums,
    ["outcome", "count", "total_ms", "max_ms"],
    (added) => sql`
    INSERT INTO activity (hour, kind, outcome, count, total_ms, max_ms)
    SELECT ${now - (now % HOUR_MS)}, ${kind}, outcome, count, total_ms, max_ms FROM ${added} WHERE true
    ON CONFLICT DO UPDATE SET
      count = count + excluded.count, total_ms = total_ms + excluded.total_ms, max_ms = max(max_ms, excluded.max_ms)`,
  );
}

/** One hour's rollup of deliveries or of attempts at notifications. */
export interface ActivityRow {
  /** The start of the hour. */
  hour: number;
  kind: "delivery" | "attempt";
  outcome: string;
  count: number;
  total_ms: number;
  max_ms: number;
}

/** One row for each hour, kind and outcome, with all databases added up. */
export async function listActivity(bindings: Bindings, since: number): Promise<ActivityRow[]> {
  const sums = new Map<string, ActivityRow>();
  const query = sql`SELECT hour, kind, outcome, count, total_ms, max_ms FROM activity WHERE hour >= ${since}`;
  await inEvery(bindings, async (db) => {
    for (const row of await query.all<ActivityRow>(db)) {
      const key = `${row.hour} ${row.kind} ${row.outcome}`;
      const { count = 0, total_ms = 0, max_ms = 0 } = sums.get(key) ?? {};
      sums.set(key, {
        ...row,
        count: count + row.count,
        total_ms: total_ms + row.total_ms,
        max_ms: Math.max(max_ms, row.max_ms),
      });
    }
  });
  return [...sums.values()];
}
