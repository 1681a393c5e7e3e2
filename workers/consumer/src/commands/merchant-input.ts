import { urlProblem } from "@waybill/merchant-client";
import { WaybillError } from "@waybill/runtime";
import { resolveMerchant } from "@waybill/store";
import { merchantFromInput } from "@waybill/ucp";
import type { Context } from "../context.ts";

/** The profile URL for what an operator typed, if it is one that Waybill may fetch. */
export function profileFrom({ settings }: Context, input: string): string {
  const profile = merchantFromInput(input);
  if (!profile) {
    throw new WaybillError(
      "invalid_profile_url",
      "A merchant is a bare domain, or a URL that ends in /.well-known/ucp with no query.",
    );
  }
  const problem = urlProblem(profile, { allowLoopback: settings.WAYBILL_ALLOW_LOOPBACK });
  if (problem) throw new WaybillError("invalid_profile_url", `The profile URL ${problem}.`);
  return profile;
}

/** As `profileFrom`, with an alias giving its merchant. */
export function merchantFrom(context: Context, input: string): Promise<string> {
  return resolveMerchant(context.main, profileFrom(context, input));
}
