import { MAX_LEDGER_ENTRIES, MAX_ORDER_CHARACTERS, type Warning } from "@waybill/ucp";

/** Why a delivery was not applied, for the operator. */
export const REASONS = {
  erased: "The order was erased.",
  expired: "The order was removed when its retention period ended.",
  retriesExhausted: "The queue's retries ran out before it could be applied. It is tried again every five minutes.",
  duplicate: "A delivery with the same webhook id and the same body has already been processed.",
  held: "No registration for this merchant matches its order id or checkout id. One that does will release it.",
  orderFull:
    `With its earlier snapshots, the order ($) would pass the limit of ${MAX_LEDGER_ENTRIES} events and adjustments, ` +
    `or of ${MAX_ORDER_CHARACTERS} characters.`,
  stale: {
    progress: "It lacks events or adjustments that the stored snapshot has.",
    time: "It was sent before the stored snapshot.",
    fetch: "Waybill has asked the merchant for the order since this arrived.",
  },
} as const;

const warning = (code: string, content: string): Warning => ({ code, content });

/** Deviations that show only across deliveries, for the merchant. */
export const WARNINGS = {
  webhook_id_reused: warning(
    "webhook_id_reused",
    "This webhook id was used before with a different body. Give each update a new id, and keep it for its retries.",
  ),
  history_missing: warning(
    "history_missing",
    "This snapshot has a later timestamp than the stored one, but lacks events or adjustments that it had. " +
      "Send the whole history every time, and keep the original timestamp on a retry.",
  ),
  body_repeated: warning(
    "body_repeated",
    "An earlier body came again with a later timestamp that the signature does not cover, so a retry cannot be " +
      "told from a change back. Keep the id and timestamp on a retry, and sign the timestamp header.",
  ),
} as const;
