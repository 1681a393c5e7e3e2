import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import { Instant, MerchantFilter, merchantNamed, TextFilter } from "./fields.ts";
import { cursorOf, Limit, type Page, toPage } from "./page.ts";
import { allOf, sql } from "./sql.ts";

export const RefusalRecord = z
  .object({
    merchant: z.string().nullable().describe("Null for senders that are no known merchant."),
    code: z.string(),
    count: z.int(),
    samples: z.array(
      z.object({
        at: Instant,
        claimed: z.string().nullable().describe("Who the request said it came from. Nothing proves it."),
        content: z.string(),
      }),
    ),
    last_at: Instant,
  })
  .meta({ id: "Refusal" });
export type RefusalRecord = z.infer<typeof RefusalRecord>;

const cursor = cursorOf("refusals", z.tuple([z.int(), z.string(), z.string()]));

export const RefusalQuery = z.object({
  merchant: MerchantFilter.optional(),
  code: TextFilter.optional(),
  after: cursor.schema,
  limit: Limit,
});
export type RefusalQuery = z.infer<typeof RefusalQuery>;

interface Row {
  merchant: string;
  code: string;
  count: number;
  samples: string;
  last_at: number;
}

function toRefusal(row: Row): RefusalRecord {
  const samples: Array<{ at: number; claimed?: string | null; content: string }> = JSON.parse(row.samples);
  return {
    ...row,
    merchant: row.merchant || null,
    samples: samples.map(({ at, claimed, content }) => ({ at: formatInstant(at), claimed: claimed || null, content })),
    last_at: formatInstant(row.last_at),
  };
}

/** The most recently refused first. */
export async function listRefusals(db: D1Database, query: RefusalQuery): Promise<Page<RefusalRecord>> {
  const { merchant, code, after, limit } = query;
  const filters = allOf(
    merchant && sql`merchant = ${merchantNamed(merchant)}`,
    code && sql`code = ${code}`,
    after && sql`(last_at, merchant, code) < (${after[0]}, ${after[1]}, ${after[2]})`,
  );
  const rows = await sql`SELECT merchant, code, count, samples, last_at FROM refusals WHERE ${filters}
    ORDER BY last_at DESC, merchant DESC, code DESC LIMIT ${limit + 1}`.all<Row>(db);
  return toPage(rows, limit, toRefusal, (row) => cursor.encode([row.last_at, row.merchant, row.code]));
}
