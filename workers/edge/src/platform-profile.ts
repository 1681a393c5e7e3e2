import { readSettings, WaybillError } from "@waybill/runtime";
import { publicJwkOf } from "@waybill/signatures";
import { buildPlatformProfile, type PlatformProfile, profileExtensionProblem } from "@waybill/ucp";
import type { Env } from "./context.ts";

/** @throws {WaybillError} naming a bad setting. */
export function platformProfileOf(env: Env, requestUrl: string): PlatformProfile {
  const { WAYBILL_PUBLIC_URL, WAYBILL_SIGNING_KEY, WAYBILL_PROFILE } = readSettings(env);
  const problem = profileExtensionProblem(WAYBILL_PROFILE);
  if (problem) throw new WaybillError("unavailable", problem);
  return buildPlatformProfile({
    publicUrl: WAYBILL_PUBLIC_URL ?? new URL(requestUrl).origin,
    keys: WAYBILL_SIGNING_KEY ? [publicJwkOf(WAYBILL_SIGNING_KEY)] : [],
    extension: WAYBILL_PROFILE,
  });
}
