import { MerchantError } from "@waybill/merchant-client";
import { WaybillError } from "@waybill/runtime";
import {
  type Commands,
  type MerchantContact,
  orderKeyOf,
  type RefreshInput,
  readMerchantContact,
  traceOrder,
} from "@waybill/store";
import { isShopifyMerchant, merchantName } from "@waybill/ucp";
import { askMerchant, logFieldsOf } from "../ask-merchant.ts";
import type { Context } from "../context.ts";
import { REASONS } from "../deliveries/explanations.ts";
import { processOne } from "./deliveries.ts";
import { merchantFrom } from "./merchant-input.ts";

export async function refreshOrder(context: Context, input: RefreshInput): ReturnType<Commands["refreshOrder"]> {
  const contact = await contactOf(context, await merchantFrom(context, input.merchant));
  const key = orderKeyOf(contact.profile, input.order_id);
  if ((await traceOrder(context.DB, key)) === "buried")
    throw new WaybillError("not_found", "This order was erased or has expired.");
  if (contact.blocked)
    return { key, error: { code: "merchant_blocked", content: "The merchant is blocked, so it was not asked." } };
  try {
    const message = await askMerchant(context, contact, {
      orderId: input.order_id,
      buyerIp: input.buyer_ip ?? undefined,
    });
    const { outcome } = await processOne(context, message, "first");
    if (outcome === "held")
      return { key, error: { code: "held", content: `The merchant's answer is held. ${REASONS.held}` } };
    if (outcome === "invalid") return { key, error: { code: "invalid_response", content: REASONS.orderFull } };
    return { key };
  } catch (error) {
    if (!(error instanceof MerchantError)) throw error;
    context.log.warn("refresh_failed", { order: key, ...logFieldsOf(error) });
    return { key, error: { code: error.code, content: error.message } };
  }
}

async function contactOf({ DB }: Context, profile: string): Promise<MerchantContact> {
  const contact = await readMerchantContact(DB, profile);
  if (contact) return contact;
  if (isShopifyMerchant(profile)) return { profile, blocked: false, aliases: [] };
  throw new WaybillError(
    "not_found",
    `${merchantName(profile)} is not a known merchant. Add it, or register the order, first.`,
  );
}
