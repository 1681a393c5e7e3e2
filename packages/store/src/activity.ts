import { jsonTable } from "./sql/json-table.ts";

const HOUR_MS = 3_600_000;

export interface Occurrence {
  outcome: string;
  ms: number;
}

const occurrences = jsonTable<Occurrence>("outcome", "ms");

const ADD_TO_ROLLUP = `
  INSERT INTO activity (hour, kind, outcome, count, total_ms, max_ms)
  SELECT ?2, ?3, outcome, count(*), sum(ms), max(ms) FROM ${occurrences.sql} GROUP BY outcome
  ON CONFLICT DO UPDATE SET
    count = count + excluded.count, total_ms = total_ms + excluded.total_ms, max_ms = max(max_ms, excluded.max_ms)`;

/** Adds to the hourly rollups, in the transaction that records the things themselves, so that the two always agree. */
export function countActivity(
  db: D1Database,
  kind: "delivery" | "attempt",
  rows: Occurrence[],
  now: number,
): D1PreparedStatement[] {
  return occurrences.bind(db, ADD_TO_ROLLUP, rows, now - (now % HOUR_MS), kind);
}
