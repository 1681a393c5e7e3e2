import type { OrderPolicy } from "@waybill/contracts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import { noteEdits } from "../edits.ts";

/** Adds those of these merchants that have no row. The default policy counts as no edit, so it disturbs no stamp. */
export function addMerchants(profiles: string[], orders: OrderPolicy, now: number): Sql[] {
  if (profiles.length === 0) return [];
  const added = sql`(
    SELECT DISTINCT value FROM ${listOf(profiles)} WHERE NOT EXISTS (SELECT 1 FROM merchants WHERE profile = value)
  )`;
  return [
    noteEdits(added),
    sql`
      INSERT INTO merchants (profile, orders, revision, created_at)
      SELECT value, ${orders}, ${orders !== "any"}, ${now} FROM ${added}`,
  ];
}
