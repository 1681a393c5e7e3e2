import { merchantName } from "@waybill/ucp";
import type { ControlDatabase, OrderDatabase } from "../../bindings.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";

/** A merchant's name, else the profile URL of an alias that reads better than `*.myshopify.com`, else NULL. */
export function givenNameOf(profile: Sql): Sql {
  return sql`coalesce(
    (SELECT named.name FROM merchants named WHERE named.profile = ${profile}),
    (
      SELECT min(other.alias) FROM merchant_aliases other
      WHERE other.merchant = ${profile} AND other.alias NOT GLOB 'https://*.myshopify.com/*'
    )
  )`;
}

/** What people call a merchant, from what `givenNameOf` found. */
export function nameFrom(profile: string, given: string | null | undefined): string {
  return merchantName(given ?? profile);
}

/** Each of these with what people call its merchant. */
export async function withMerchantNames<Row extends { merchant: string }>(
  db: ControlDatabase | OrderDatabase,
  rows: Row[],
): Promise<Array<Row & { merchant_name: string }>> {
  if (rows.length === 0) return [];
  const profiles = [...new Set(rows.map(({ merchant }) => merchant))];
  const found = await sql`
    SELECT listed.value AS profile, ${givenNameOf(sql`listed.value`)} AS given FROM ${listOf(profiles)} listed
  `.all<{ profile: string; given: string | null }>(db);
  const given = new Map(found.map((each) => [each.profile, each.given]));
  return rows.map((row) => ({ ...row, merchant_name: nameFrom(row.merchant, given.get(row.merchant)) }));
}
