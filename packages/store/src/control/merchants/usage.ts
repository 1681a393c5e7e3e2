import { HOUR_MS } from "@waybill/contracts";
import type { ControlDatabase } from "../../bindings.ts";
import { sql } from "../../sql/statement.ts";

/** How much of its hourly limit a merchant had used at a time. */
export interface Usage {
  used: number;
  at: number;
}

/**
 * Usage drains at the limit per hour. A large body can take it up to twice the limit. Anything above that was counted
 * under a higher limit and is forgotten, so that lowering one cannot shut a merchant out for weeks.
 */
export function usedAt(now: number, { used, at }: Usage, limit: number): number {
  return Math.max(0, Math.min(used, 2 * limit) - (Math.max(0, now - at) * limit) / HOUR_MS);
}

/** Adds to what `usedAt` gives for the stored usage, in one statement, and returns the sum. */
export function addUsage(
  db: ControlDatabase,
  merchant: string,
  { used, at }: Usage,
  limit: number,
): Promise<Usage | undefined> {
  return sql`
    INSERT INTO merchant_usage (merchant, used, at) VALUES (${merchant}, ${used}, ${at})
    ON CONFLICT (merchant) DO UPDATE SET
      used = excluded.used + max(0, min(used, ${2 * limit}) - max(0, excluded.at - at) * ${limit / HOUR_MS}),
      at = max(at, excluded.at)
    RETURNING used, at`.first<Usage>(db);
}
