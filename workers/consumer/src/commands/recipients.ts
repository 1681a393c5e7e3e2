import type { RecipientInput, RecipientRecord } from "@waybill/contracts";
import { fingerprintOf } from "@waybill/email";
import { addUnsubscribe, deleteUnsubscribe, ensureUnsubscribeKey, readUnsubscribedAt } from "@waybill/store";
import { formatInstant } from "@waybill/ucp";
import type { Context } from "../context.ts";

export async function saveRecipient(
  { main, now }: Context,
  { email, unsubscribed }: RecipientInput,
): Promise<RecipientRecord> {
  const fingerprint = fingerprintOf(await ensureUnsubscribeKey(main), email);
  if (unsubscribed === true) await addUnsubscribe(main, fingerprint, now());
  if (unsubscribed === false) await deleteUnsubscribe(main, fingerprint);
  const since = await readUnsubscribedAt(main, fingerprint);
  return { unsubscribed: since !== undefined, unsubscribed_at: since === undefined ? null : formatInstant(since) };
}
