import type { MerchantRecord } from "@waybill/contracts";
import { formatInstant, type Warning } from "@waybill/ucp";
import type { Bindings } from "../../bindings.ts";
import { inEvery } from "../../routing/databases.ts";
import { withRows } from "../../sql/rows.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";

type Earned = Warning & { merchant: string };
type Row = Earned & { count: number; last_at: number };

export function countDeviations(warnings: Earned[], now: number): Sql[] {
  return withRows(
    warnings,
    ["merchant", "code", "content"],
    (earned) => sql`
      INSERT INTO deviations (merchant, code, count, content, last_at)
      SELECT merchant, code, count(*), content, ${now} FROM ${earned} GROUP BY merchant, code
      ON CONFLICT DO UPDATE SET count = count + excluded.count, content = excluded.content, last_at = excluded.last_at`,
  );
}

/** By merchant, and sorted by code. Each is counted over all databases, and has its latest wording. */
export async function readDeviations(
  bindings: Bindings,
  merchants: string[],
): Promise<Map<string, MerchantRecord["deviations"]>> {
  const sums = new Map<string, Row>();
  const query = sql`SELECT merchant, code, count, content, last_at FROM deviations WHERE merchant IN ${listOf(merchants)}`;
  await inEvery(bindings, async (db) => {
    for (const row of await query.all<Row>(db)) {
      const key = `${row.merchant} ${row.code}`;
      const other = sums.get(key);
      const latest = other && other.last_at > row.last_at ? other : row;
      sums.set(key, { ...latest, count: row.count + (other?.count ?? 0) });
    }
  });
  const deviations = new Map<string, MerchantRecord["deviations"]>();
  for (const key of [...sums.keys()].sort()) {
    const { merchant, last_at, ...deviation } = sums.get(key) as Row;
    deviations.set(merchant, [...(deviations.get(merchant) ?? []), { ...deviation, last_at: formatInstant(last_at) }]);
  }
  return deviations;
}
