import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import { Instant, instantOrNull } from "./fields.ts";
import { cursorOf, Limit, type Page, toPage } from "./page.ts";
import { allOf, sql } from "./sql.ts";

const State = z.enum(["active", "paused", "disabled"]);

export const SubscriptionRecord = z
  .object({
    id: z.string(),
    channel: z.enum(["webhook", "slack", "email", "queue"]),
    target: z.string().describe("A webhook's URL, a Slack URL's origin, a queue binding, an address or \"buyer\"."),
    url: z.string().nullable().describe("For the webhook channel. A Slack URL is a secret, and is never shown."),
    description: z.string().nullable(),
    types: z.array(z.string()).describe("Empty means all."),
    merchant: z.string().nullable(),
    state: State,
    disabled_reason: z.string().nullable(),
    rate_limit: z.int().nullable(),
    slow: z.boolean().describe("It is served from the slow queue until it recovers."),
    failing_since: Instant.nullable(),
    created_at: Instant,
  })
  .meta({ id: "Subscription" });
export type SubscriptionRecord = z.infer<typeof SubscriptionRecord>;

const cursor = cursorOf("subscriptions", z.tuple([z.string()]));

export const SubscriptionQuery = z.object({ state: State.optional(), after: cursor.schema, limit: Limit });
export type SubscriptionQuery = z.infer<typeof SubscriptionQuery>;

type Row = Omit<SubscriptionRecord, "url" | "types" | "slow" | "failing_since" | "created_at"> & {
  types: string;
  slow: number;
  failing_since: number | null;
  created_at: number;
};

const SELECT = sql`SELECT id, channel, target, description, types, merchant, state, disabled_reason, rate_limit, slow,
  failing_since, created_at FROM subscriptions`;

function toSubscription(row: Row): SubscriptionRecord {
  return {
    ...row,
    url: row.channel === "webhook" ? row.target : null,
    types: JSON.parse(row.types),
    slow: row.slow === 1,
    failing_since: instantOrNull(row.failing_since),
    created_at: formatInstant(row.created_at),
  };
}

export async function getSubscription(db: D1Database, id: string): Promise<SubscriptionRecord | undefined> {
  const row = await sql`${SELECT} WHERE id = ${id}`.first<Row>(db);
  return row && toSubscription(row);
}

/** Newest first. */
export async function listSubscriptions(db: D1Database, query: SubscriptionQuery): Promise<Page<SubscriptionRecord>> {
  const { state, after, limit } = query;
  const filters = allOf(state && sql`state = ${state}`, after && sql`id < ${after[0]}`);
  const rows = await sql`${SELECT} WHERE ${filters} ORDER BY id DESC LIMIT ${limit + 1}`.all<Row>(db);
  return toPage(rows, limit, toSubscription, ({ id }) => cursor.encode([id]));
}
