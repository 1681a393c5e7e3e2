import { expireAuditStep, expireTokensStep, withholdStoredQueries } from "@waybill/store";
import { type Chore, cutoffOf, hasUpgradeSettled } from "./chore.ts";

/** Long enough to see in the list why a token stopped working. */
const ENDED_TOKEN_DAYS = 30;

export const expireAudit: Chore = (context) =>
  expireAuditStep(context.main, cutoffOf(context, context.settings.WAYBILL_AUDIT_RETENTION_DAYS));

export const expireTokens: Chore = (context) => expireTokensStep(context.main, cutoffOf(context, ENDED_TOKEN_DAYS));

export const withholdQueries: Chore = async (context) => {
  if (await hasUpgradeSettled(context)) await withholdStoredQueries(context.main);
  return false;
};
