import type { RefreshFailure } from "@waybill/contracts";
import { type Commands, orderKeyOf, type RefreshInput } from "@waybill/contracts";
import { BusinessError, MerchantError, NotCalledError } from "@waybill/merchant-client";
import { WaybillError } from "@waybill/runtime";
import { type MerchantContact, readMerchantContact, traceOrder } from "@waybill/store";
import { isShopifyMerchant, merchantName } from "@waybill/ucp";
import { askMerchant, logFieldsOf } from "../ask-merchant.ts";
import type { Context } from "../context.ts";
import { inDatabaseOf } from "../databases/placement.ts";
import { REASONS } from "../deliveries/explanations.ts";
import { recordDeliveries } from "../deliveries/record.ts";
import { resultOf } from "./deliveries.ts";
import { merchantFrom } from "./merchant-input.ts";

export async function refreshOrder(context: Context, input: RefreshInput): ReturnType<Commands["refreshOrder"]> {
  const contact = await contactOf(context, await merchantFrom(context, input.merchant));
  const key = orderKeyOf(contact.profile, input.order_id);
  if ((await traceOrder((await inDatabaseOf(context, key)).DB, key)) === "buried")
    throw new WaybillError("not_found", "This order was erased or has expired.");
  if (contact.blocked)
    return {
      key,
      error: {
        code: "merchant_blocked",
        content: "The merchant is blocked, so it was not asked.",
        answer: "profile_not_trusted",
      },
    };
  try {
    const message = await askMerchant(context, contact, {
      orderId: input.order_id,
      buyerIp: input.buyer_ip ?? undefined,
    });
    const { outcome } = resultOf(await recordDeliveries(context, [message], "first"), message.envelope.id);
    if (outcome === "held")
      return {
        key,
        error: { code: "held", content: `The merchant's answer is held. ${REASONS.held}`, answer: "not_found" },
      };
    if (outcome === "invalid")
      return { key, error: { code: "invalid_response", content: REASONS.orderFull, answer: "unavailable" } };
    return { key };
  } catch (error) {
    if (!(error instanceof MerchantError)) throw error;
    context.log.warn("refresh_failed", { order: key, ...logFieldsOf(error) });
    return { key, error: { code: error.code, content: error.message, answer: answerTo(error) } };
  }
}

function answerTo(error: MerchantError): RefreshFailure["answer"] {
  if (error instanceof NotCalledError) return error.code === "invalid_profile_url" ? error.code : "invalid_request";
  // The code is the merchant's own here, and each has its word for an order that it does not have.
  if (error instanceof BusinessError) {
    return error.code.endsWith("not_found") || ["erased", "expired"].includes(error.code) ? "not_found" : "unavailable";
  }
  return error.code === "profile_unreachable" ? error.code : "unavailable";
}

async function contactOf({ main }: Context, profile: string): Promise<MerchantContact> {
  const contact = await readMerchantContact(main, profile);
  if (contact) return contact;
  if (isShopifyMerchant(profile)) return { profile, blocked: false, aliases: [] };
  throw new WaybillError(
    "not_found",
    `${merchantName(profile)} is not a known merchant. Add it, or register the order, first.`,
  );
}
