import type { Commands, RegistrationInput } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { type Forgetting, type Registration, registrationIdOf } from "@waybill/store";
import { withoutCheckoutKey } from "@waybill/ucp";
import type { Context } from "../context.ts";
import { storeRegistration } from "../registrations.ts";
import { merchantFrom } from "./merchant-input.ts";

const BURIED = {
  checkout: "This checkout was erased, so nothing more is stored about it.",
  order: "This order was erased or has expired, so nothing more is stored about it.",
};

export async function register(context: Context, input: RegistrationInput): ReturnType<Commands["register"]> {
  const registration = toRegistration(await merchantFrom(context, input.merchant), input);
  const stored = await storeRegistration(context, registration, forgettingIn(input));
  if ("buried" in stored) throw new WaybillError("invalid_request", BURIED[stored.buried]);
  return { id: registrationIdOf(registration), ...stored };
}

/** A field that is left out keeps its value, so only a null that is spelled out takes anything away. */
function forgettingIn({ buyer }: RegistrationInput): Forgetting | undefined {
  if (buyer === null) return "buyer";
  return buyer?.email === null ? "address" : undefined;
}

function toRegistration(
  merchant: string,
  { order_id, checkout_id, checkout, reference, buyer }: RegistrationInput,
): Registration {
  const checkoutIds = [checkout_id, checkout?.id].map((id) => id && withoutCheckoutKey(id));
  const ids = {
    order_id: agreedOn("order_id", order_id, checkout?.order?.id),
    checkout_id: agreedOn("checkout_id", ...checkoutIds),
  };
  if (ids.order_id === null && ids.checkout_id === null) {
    throw new WaybillError("invalid_request", "A registration needs order_id, checkout_id or checkout.");
  }
  return {
    merchant,
    ...ids,
    reference: reference ?? null,
    buyer_email: buyer?.email ?? null,
    buyer_locale: buyer?.locale ?? null,
    buyer_time_zone: buyer?.time_zone ?? null,
  };
}

function agreedOn(field: string, ...values: Array<string | null | undefined>): string | null {
  const [first = null, second] = new Set(values.filter((value): value is string => Boolean(value)));
  if (second !== undefined)
    throw new WaybillError("invalid_request", `${field} differs from the one in checkout. Leave one of them out.`);
  return first;
}
