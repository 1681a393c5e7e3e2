import type { DeliveryMessage } from "@waybill/contracts";
import { BusinessError, MerchantError, NotCalledError } from "@waybill/merchant-client";
import {
  type DueLookup,
  type PostponedLookup,
  readMerchantContact,
  readMerchantsToAsk,
  type SettledLookups,
  scheduleAwaitedStep,
  settleLookups,
  takeDueLookups,
} from "@waybill/store";
import pLimit from "p-limit";
import { askMerchant, logFieldsOf } from "../ask-merchant.ts";
import type { Context } from "../context.ts";
import { whereverPossible } from "../databases/everywhere.ts";
import { recordDeliveries } from "../deliveries/record.ts";
import type { Chore } from "./chore.ts";
import { walk } from "./walk.ts";

/** The most orders that one merchant is asked about in a minute. */
const PER_MERCHANT = 20;
const MERCHANTS_PER_STEP = 8;
const MERCHANTS_AT_ONCE = 4;

/** No question is started after this long, so that a slow merchant cannot make a step outlast its chain's lease. */
const ASKING_MS = 40_000;

/** The wait after each failed try. After the last, Waybill stops asking, unless the merchant is polled. */
const BACKOFF_SECONDS = [20, 60, 300, 1800, 7200, 21_600, 86_400];

const INTERRUPTED_MS = 5 * 60_000;

interface Findings extends SettledLookups {
  /** By order key. */
  answers: Map<string, DeliveryMessage>;
}

/** A merchant, and the databases in which it has lookups due. */
type Due = [merchant: string, databases: Context[]];

/** For all databases at once, since their own rounds may come after the one that asks. */
export const scheduleAwaitedOrders: Chore = async (context) =>
  (await whereverPossible(context, "lookups_not_scheduled", ({ DB, now }) => scheduleAwaitedStep(DB, now()))).includes(
    true,
  );

/** Goes round the merchants that have lookups due. Only the cron starts a round, so none is visited twice a minute. */
export const reconcile = walk<Due, string>({
  name: "reconcile",
  page: MERCHANTS_PER_STEP,
  read: (context, after = "", limit) => readDue(context, after, limit),
  placeOf: ([merchant]) => merchant,
  work: askMerchants,
  atEnd: "restart",
});

async function readDue(context: Context, after: string, limit: number): Promise<Due[]> {
  const found = await whereverPossible(context, "lookups_not_read", async (there) =>
    (await readMerchantsToAsk(there.DB, there.now(), after, limit)).map((merchant) => ({ merchant, there })),
  );
  const byMerchant = Map.groupBy(found.flat(), ({ merchant }) => merchant);
  return [...byMerchant.keys()]
    .sort()
    .slice(0, limit)
    .map((merchant) => [merchant, byMerchant.get(merchant)?.map(({ there }) => there) ?? []]);
}

/** Applies the answers as one batch of deliveries. */
async function askMerchants(context: Context, due: Due[]): Promise<void> {
  const began = context.now();
  const origins = new Map<string, Context>();
  const findings: Findings = { answers: new Map(), finished: [], postponed: [] };
  const taken = await pLimit(MERCHANTS_AT_ONCE).map(due, (each) => takeLookups(each, began, origins));
  await pLimit(MERCHANTS_AT_ONCE).map(taken, (lookups) =>
    askOneMerchant(context, lookups, began + ASKING_MS, findings).catch((error: unknown) =>
      context.log.error("chore_item_failed", error, { chore: "reconcile", item: lookups[0]?.order_key }),
    ),
  );
  const { recorded } = await recordDeliveries(context, [...findings.answers.values()], "first");
  for (const [orderKey, { envelope }] of findings.answers) {
    if (recorded.has(envelope.id)) findings.finished.push(orderKey);
  }
  for (const there of new Set(origins.values())) {
    const finished = findings.finished.filter((key) => origins.get(key) === there);
    const postponed = findings.postponed.filter(({ order_key }) => origins.get(order_key) === there);
    await settleLookups(there.DB, { finished, postponed }, context.now());
  }
}

/**
 * One budget serves all databases, and each minute another has first call on it. Those that have failed least come
 * first, so that an order which troubles its merchant keeps no other waiting.
 */
async function takeLookups(
  [merchant, databases]: Due,
  now: number,
  origins: Map<string, Context>,
): Promise<DueLookup[]> {
  const first = Math.floor(now / 60_000) % databases.length;
  const lookups: DueLookup[] = [];
  for (const there of [...databases.slice(first), ...databases.slice(0, first)]) {
    const limit = PER_MERCHANT - lookups.length;
    if (limit === 0) break;
    for (const lookup of await takeDueLookups(there.DB, now, { merchant, limit, retryAt: now + INTERRUPTED_MS })) {
      lookups.push(lookup);
      origins.set(lookup.order_key, there);
    }
  }
  return lookups.sort((a, b) => a.tries - b.tries);
}

/** One question at a time. When the merchant itself is in trouble, the rest wait with the one that showed it. */
async function askOneMerchant(
  context: Context,
  lookups: DueLookup[],
  deadline: number,
  { answers, finished, postponed }: Findings,
): Promise<void> {
  const contact = lookups[0] && (await readMerchantContact(context.main, lookups[0].merchant));
  let restUntil: number | undefined;

  for (const lookup of lookups) {
    const { order_key, order_id, reason, phase, tries } = lookup;
    const isPollOver = reason === "poll" && (!contact?.pollMinutes || phase === "finished");
    const hasArrived = reason === "awaited" && phase !== null;
    if (!contact || isPollOver || hasArrived) finished.push(order_key);
    else if (restUntil !== undefined || context.now() > deadline) {
      postponed.push({ order_key, tries: tries - 1, due_at: restUntil ?? deadline });
    } else {
      try {
        answers.set(order_key, await askMerchant(context, contact, { orderId: order_id, retries: 0 }));
      } catch (error) {
        const retry = retryAfter(context, lookup, error);
        if (retry) postponed.push(retry);
        else finished.push(order_key);
        if (!concernsOneOrder(error)) restUntil = retry?.due_at;
      }
    }
  }
}

function concernsOneOrder(error: unknown): boolean {
  const isBadAnswer = error instanceof MerchantError && ["invalid_response", "response_too_large"].includes(error.code);
  return isBadAnswer || error instanceof BusinessError;
}

/** Logs a failure, and says when to try again, if at all. */
function retryAfter(context: Context, lookup: DueLookup, error: unknown): PostponedLookup | undefined {
  const failure = error instanceof MerchantError ? error : undefined;
  const fields = { order: lookup.order_key, reason: lookup.reason, tries: lookup.tries };
  if (failure) context.log.warn("lookup_failed", { ...fields, ...logFieldsOf(failure) });
  else context.log.error("lookup_failed", error, fields);

  const seconds = BACKOFF_SECONDS[lookup.tries - 1];
  if (seconds === undefined || failure instanceof NotCalledError) return undefined;
  const due_at =
    context.now() + Math.ceil(Math.max(seconds * 1000 * (1 + 0.2 * context.random()), failure?.retryAfterMs ?? 0));
  return { ...lookup, due_at, error: failure?.code ?? "unavailable" };
}
