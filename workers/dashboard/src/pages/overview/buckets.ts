import { HOUR_MS } from "@waybill/contracts";
import type { ActivityRow } from "@waybill/store";

export const RANGES = {
  "24h": { name: "24 hours", buckets: 24, bucketMs: HOUR_MS },
  "7d": { name: "7 days", buckets: 28, bucketMs: 6 * HOUR_MS },
  "30d": { name: "30 days", buckets: 30, bucketMs: 24 * HOUR_MS },
};
export type Range = (typeof RANGES)[keyof typeof RANGES];

/** The start of the first bucket, when the last one holds `now`. */
export function startOf({ buckets, bucketMs }: Range, now: number): number {
  return now - (now % bucketMs) - (buckets - 1) * bucketMs;
}

export interface Bucket {
  label: string;
  rows: ActivityRow[];
}

const DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

export function bucketsOf(activity: ActivityRow[], { buckets, bucketMs }: Range, start: number): Bucket[] {
  return Array.from({ length: buckets }, (_, index) => {
    const from = start + index * bucketMs;
    const parts = [
      bucketMs > HOUR_MS && DAY.format(from),
      bucketMs < 24 * HOUR_MS && new Date(from).toISOString().slice(11, 16),
    ];
    return {
      label: parts.filter(Boolean).join(" "),
      rows: activity.filter(({ hour }) => hour >= from && hour < from + bucketMs),
    };
  });
}

export interface Tally {
  count: number;
  meanMs: number | null;
  maxMs: number | null;
}

export function tally(rows: ActivityRow[], kind: ActivityRow["kind"], ...outcomes: string[]): Tally {
  const chosen = rows.filter((row) => row.kind === kind && (outcomes.length === 0 || outcomes.includes(row.outcome)));
  const count = chosen.reduce((sum, row) => sum + row.count, 0);
  if (count === 0) return { count, meanMs: null, maxMs: null };
  const meanMs = Math.round(chosen.reduce((sum, row) => sum + row.total_ms, 0) / count);
  return { count, meanMs, maxMs: Math.max(...chosen.map((row) => row.max_ms)) };
}
