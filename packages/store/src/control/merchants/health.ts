import type { MerchantHealth } from "@waybill/contracts";
import type { Bindings } from "../../bindings.ts";
import { inEvery, mainOf } from "../../routing/databases.ts";
import { listOf, sql } from "../../sql/statement.ts";

const WINDOW_MS = 24 * 3_600_000;
const LATEST = 10;

interface Webhook {
  merchant: string;
  at: number;
  fate: "accepted" | "refused" | "invalid";
  /** It is the oldest sample of its code, and there were refusals before it. */
  is_horizon: number;
}

/** Each of these merchants with its health. It is worked out from rows that exist anyway, so a webhook pays nothing for it. */
export async function withHealth<Merchant extends { profile: string }>(
  bindings: Bindings,
  merchants: Merchant[],
  now: number,
): Promise<Array<Merchant & { health: MerchantHealth }>> {
  if (merchants.length === 0) return [];
  const profiles = listOf(merchants.map(({ profile }) => profile));
  const delivered = sql`
    SELECT d.merchant, d.received_at AS at, iif(d.outcome = 'invalid', 'invalid', 'accepted') AS fate, 0 AS is_horizon
    FROM ${profiles} listed CROSS JOIN deliveries d ON d.position IN (
      SELECT position FROM deliveries INDEXED BY deliveries_by_merchant
      WHERE merchant = listed.value ORDER BY position DESC LIMIT ${LATEST}
    )
    WHERE d.scheme <> 'fetch'`;
  // Only the main database has refusals.
  const recent = sql`
    SELECT * FROM (
      ${delivered}
      UNION ALL
      SELECT merchant, sample.value ->> 'at', 'refused',
        count > json_array_length(samples) AND sample.key = json_array_length(samples) - 1
      FROM refusals, json_each(samples) AS sample WHERE merchant IN ${profiles}
    ) WHERE at > ${now - WINDOW_MS}`;
  const byMerchant = new Map<string, Webhook[]>();
  await inEvery(bindings, async (db) => {
    for (const [merchant, webhooks] of Map.groupBy(await recent.all<Webhook>(db), (each) => each.merchant)) {
      byMerchant.set(merchant, latestOf([...(byMerchant.get(merchant) ?? []), ...webhooks]));
    }
  });
  return merchants.map((merchant) => ({ ...merchant, health: healthOf(byMerchant.get(merchant.profile) ?? []) }));
}

/** Only a few refusals of each code are kept, so the count stops where older ones may be missing. */
function latestOf(recent: Webhook[]): Webhook[] {
  const newestFirst = recent.toSorted((a, b) => b.at - a.at || a.is_horizon - b.is_horizon);
  const known = newestFirst.findIndex(({ is_horizon }) => is_horizon) + 1 || LATEST;
  return newestFirst.slice(0, Math.min(known, LATEST));
}

function healthOf(latest: Webhook[]): MerchantHealth {
  const count = (fate: Webhook["fate"]): number => latest.filter((each) => each.fate === fate).length;
  const [webhooks, refused, invalid] = [latest.length, count("refused"), count("invalid")];
  const faults = refused + invalid;
  const state = webhooks === 0 ? "quiet" : faults === 0 ? "healthy" : faults * 2 < webhooks ? "degraded" : "failing";
  return { state, webhooks, refused, invalid };
}

const MAX_SUSPECTS = 500;

/** The merchants that are not blocked, and have had a webhook refused or invalid since then or are in an episode. */
export async function findSuspectMerchants(bindings: Bindings, since: number): Promise<Array<{ profile: string }>> {
  const lately = sql`
    SELECT DISTINCT merchant FROM (
      SELECT merchant, processed_at FROM deliveries
      WHERE outcome = 'invalid' AND outcome <> 'applied' ORDER BY position DESC LIMIT ${MAX_SUSPECTS}
    ) WHERE processed_at >= ${since}`;
  const withInvalid = (await inEvery(bindings, (db) => lately.all<{ merchant: string }>(db))).flat();
  return sql`
    SELECT profile FROM merchants WHERE NOT blocked AND profile IN (
      SELECT merchant FROM refusals WHERE last_at >= ${since}
      UNION SELECT subject FROM episodes
      UNION SELECT value FROM ${listOf([...new Set(withInvalid.map(({ merchant }) => merchant))])}
    )`.all(mainOf(bindings));
}
