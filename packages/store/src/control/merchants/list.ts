import { MerchantFilters, type MerchantRecord, type Page } from "@waybill/contracts";
import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import type { Bindings } from "../../bindings.ts";
import { cursorOf, Limit, toPage } from "../../lists/page.ts";
import { timeWithin } from "../../lists/time-range.ts";
import { readDeviations } from "../../orders/deliveries/deviations.ts";
import { mainOf } from "../../routing/databases.ts";
import { sql } from "../../sql/statement.ts";
import { merchantNamed } from "./aliases.ts";
import { withHealth } from "./health.ts";

const cursor = cursorOf("merchants", z.tuple([z.string()]));

export const MerchantQuery = MerchantFilters.extend({ after: cursor.schema, limit: Limit });
export type MerchantQuery = z.infer<typeof MerchantQuery>;

type Row = Pick<MerchantRecord, "profile" | "name" | "orders" | "signatures" | "poll_minutes" | "hourly_limit"> &
  Record<"blocked" | "has_credential" | "created_at", number> & { aliases: string; endpoint: string | null };

const SELECT = sql`SELECT profile, name, orders, signatures, blocked, hourly_limit,
    (SELECT json_group_array(alias) FROM merchant_aliases WHERE merchant = profile) AS aliases,
    endpoint, EXISTS (SELECT 1 FROM secrets WHERE owner = profile) AS has_credential, poll_minutes,
    created_at
  FROM merchants`;

/** With what their deliveries, in whichever database, say about them. */
async function toMerchants(bindings: Bindings, rows: Row[]): Promise<MerchantRecord[]> {
  const deviations = await readDeviations(
    bindings,
    rows.map(({ profile }) => profile),
  );
  return (await withHealth(bindings, rows, Date.now())).map((row) => ({
    ...row,
    blocked: row.blocked === 1,
    aliases: JSON.parse(row.aliases),
    endpoint: JSON.parse(row.endpoint ?? "null"),
    has_credential: row.has_credential === 1,
    deviations: deviations.get(row.profile) ?? [],
    created_at: formatInstant(row.created_at),
  }));
}

/** `name` is a profile URL, which may be an alias. */
export async function getMerchant(bindings: Bindings, name: string): Promise<MerchantRecord | undefined> {
  const rows = await sql`${SELECT} WHERE profile = ${merchantNamed(name)}`.all<Row>(mainOf(bindings));
  return (await toMerchants(bindings, rows))[0];
}

export async function listMerchants(bindings: Bindings, query: MerchantQuery): Promise<Page<MerchantRecord>> {
  const { after, limit } = query;
  const rows = await sql`${SELECT} WHERE profile > ${after?.[0] ?? ""} AND ${timeWithin(sql`created_at`, query)}
    ORDER BY profile LIMIT ${limit + 1}`.all<Row>(mainOf(bindings));
  return toPage(
    await toMerchants(bindings, rows),
    limit,
    (merchant) => merchant,
    ({ profile }) => cursor.encode([profile]),
  );
}
