import { BusinessError, MerchantError, NotCalledError } from "@waybill/merchant-client";
import {
  type DeliveryMessage,
  type DueLookup,
  finishLookup,
  postponeLookup,
  readMerchantContact,
  takeDueLookups,
} from "@waybill/store";
import pLimit from "p-limit";
import { askMerchant, logFieldsOf } from "../ask-merchant.ts";
import type { Context } from "../context.ts";
import { processDeliveries } from "../deliveries/process.ts";

/** The most orders that one sweep asks one merchant about, and all merchants together. */
const PER_MERCHANT = 20;
const IN_TOTAL = 100;
const MERCHANTS_AT_ONCE = 4;

/** No question is started after this long, so that a sweep is over before the next begins. */
const ASKING_MS = 40_000;

/** The wait after each failed try. After the last, Waybill stops asking, unless the merchant is polled. */
const BACKOFF_SECONDS = [20, 60, 300, 1800, 7200, 21_600, 86_400];

const INTERRUPTED_MS = 5 * 60_000;

/** Asks merchants about the orders whose lookups are due, and applies the answers as one batch of deliveries. */
export async function reconcile(context: Context): Promise<void> {
  const began = context.now();
  const budget = { perMerchant: PER_MERCHANT, total: IN_TOTAL, retryAt: began + INTERRUPTED_MS };
  const byMerchant = Map.groupBy(await takeDueLookups(context.DB, began, budget), ({ merchant }) => merchant);
  const answers = await pLimit(MERCHANTS_AT_ONCE).map(byMerchant, ([merchant, lookups]) =>
    askOneMerchant(context, merchant, lookups, began + ASKING_MS),
  );
  const answered = new Map(answers.flat());
  const { recorded } = await processDeliveries(context, [...answered.values()], "first");
  for (const [orderKey, { envelope }] of answered) {
    if (recorded.has(envelope.id)) await finishLookup(context.DB, orderKey, context.now());
  }
}

/** One question at a time. When the merchant itself is in trouble, the rest wait with the one that showed it. */
async function askOneMerchant(
  context: Context,
  merchant: string,
  lookups: DueLookup[],
  deadline: number,
): Promise<Array<[orderKey: string, answer: DeliveryMessage]>> {
  const contact = await readMerchantContact(context.DB, merchant);
  const answers: Array<[string, DeliveryMessage]> = [];
  let restUntil: number | undefined;

  for (const lookup of lookups) {
    const isPollOver = lookup.reason === "poll" && (!contact?.pollMinutes || lookup.phase === "finished");
    const hasArrived = lookup.reason === "awaited" && lookup.phase !== null;
    if (!contact || isPollOver || hasArrived) await finishLookup(context.DB, lookup.order_key, context.now());
    else if (restUntil !== undefined || context.now() > deadline) {
      await postponeLookup(
        context.DB,
        { ...lookup, tries: lookup.tries - 1, due_at: restUntil ?? deadline },
        undefined,
      );
    } else {
      try {
        answers.push([lookup.order_key, await askMerchant(context, contact, { orderId: lookup.order_id, retries: 0 })]);
      } catch (error) {
        const retryAt = await recordFailure(context, lookup, error);
        if (!concernsOneOrder(error)) restUntil = retryAt;
      }
    }
  }
  return answers;
}

function concernsOneOrder(error: unknown): boolean {
  const isBadAnswer = error instanceof MerchantError && ["invalid_response", "response_too_large"].includes(error.code);
  return isBadAnswer || error instanceof BusinessError;
}

async function recordFailure(context: Context, lookup: DueLookup, error: unknown): Promise<number | undefined> {
  const failure = error instanceof MerchantError ? error : undefined;
  const fields = { order: lookup.order_key, reason: lookup.reason, tries: lookup.tries };
  if (failure) context.log.warn("lookup_failed", { ...fields, ...logFieldsOf(failure) });
  else context.log.error("lookup_failed", error, fields);

  const seconds = BACKOFF_SECONDS[lookup.tries - 1];
  if (seconds === undefined || failure instanceof NotCalledError) {
    await finishLookup(context.DB, lookup.order_key, context.now());
    return undefined;
  }
  const due_at =
    context.now() + Math.ceil(Math.max(seconds * 1000 * (1 + 0.2 * context.random()), failure?.retryAfterMs ?? 0));
  await postponeLookup(context.DB, { ...lookup, due_at }, failure?.code ?? "unavailable");
  return due_at;
}
