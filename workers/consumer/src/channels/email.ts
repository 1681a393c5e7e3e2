import { type Alert, type Change, isAlert } from "@waybill/changes";
import { buyerLetter, type Email, fingerprintOf, languageOf, renderEmail, unsubscribeUrl } from "@waybill/email";
import { WaybillError } from "@waybill/runtime";
import { ensureUnsubscribeKey, readUnsubscribedAt, UNADDRESSED } from "@waybill/store";
import type { Context } from "../context.ts";
import { type Answer, type Channel, skip } from "./channel.ts";
import { answerToEmailError } from "./email-errors.ts";
import {
  type Audience,
  isSuperseded,
  type MessageForPeople,
  messageForPeople,
  SUPERSEDED,
} from "./message-for-people.ts";

/** Email through the send_email binding, to a fixed address or to the buyer named in the order's registration. */
export const email: Channel = {
  field: "to",

  configure(context, { to }) {
    if (to === undefined)
      throw new WaybillError("invalid_request", 'The email channel needs to: an address, or "buyer".');
    senderOf(context);
    return { target: to };
  },

  async send(context, { target, audience }, { body }) {
    if (target === "buyer") return writeToBuyer(context, JSON.parse(body), await audience());
    const message = messageForPeople(body, await audience());
    return message ? post(context, target, operatorEmail(message)) : skip(SUPERSEDED);
  },
};

async function writeToBuyer(context: Context, change: Change | Alert, audience: Audience | undefined): Promise<Answer> {
  if (isAlert(change) || !audience?.buyer.email) return { ok: true, meaning: "skipped", response: UNADDRESSED };
  if (isSuperseded(change, audience)) return skip(SUPERSEDED);
  const { email: to, locale, timeZone } = audience.buyer;
  const key = await ensureUnsubscribeKey(context.main);
  const fingerprint = fingerprintOf(key, to);
  if ((await readUnsubscribedAt(context.main, fingerprint)) !== undefined) return skip("the buyer has unsubscribed");

  const { WAYBILL_PUBLIC_URL: origin, WAYBILL_ALLOW_LOOPBACK: isLocal } = context.settings;
  const language = languageOf(locale);
  const url = origin && unsubscribeUrl(origin, key, fingerprint, language);
  // Cloudflare refuses a whole email whose List-Unsubscribe is not https.
  const hasOneClick = url && (url.startsWith("https:") || isLocal);
  return post(
    context,
    to,
    renderEmail(buyerLetter(change, audience.order, { locale, timeZone, unsubscribeUrl: url })),
    {
      "Content-Language": language,
      ...(hasOneClick && { "List-Unsubscribe": `<${url}>`, "List-Unsubscribe-Post": "List-Unsubscribe=One-Click" }),
    },
  );
}

/** A fixed address is not the buyer's, so it gets the change as subscribers do: in English, and redacted. */
function operatorEmail({ headline, details, items, links }: MessageForPeople): Email {
  const order = details.find(([label]) => label === "Order")?.[1];
  return renderEmail({
    language: "en",
    subject: order ? `${headline}: order ${order}` : headline,
    headline,
    links: links.map(([label, url]) => ({ label, url })),
    details,
    colon: ": ",
    items: { title: "Items", lines: items },
  });
}

function post(context: Context, to: string, content: Email, headers?: Record<string, string>): Promise<Answer> {
  const { binding, ...sender } = senderOf(context);
  // Auto-Submitted keeps out-of-office replies away (RFC 3834).
  return binding
    .send({ ...sender, to, ...content, headers: { "Auto-Submitted": "auto-generated", ...headers } })
    .then(() => ({ ok: true, response: "Accepted for delivery." }), answerToEmailError);
}

function senderOf({ env, settings }: Context): { binding: SendEmail; from: string | EmailAddress; replyTo?: string } {
  const { WAYBILL_EMAIL_FROM: email, WAYBILL_EMAIL_FROM_NAME: name, WAYBILL_EMAIL_REPLY_TO: replyTo } = settings;
  if (env.EMAIL && email)
    return { binding: env.EMAIL, from: name ? { name, email } : email, ...(replyTo && { replyTo }) };
  throw new WaybillError(
    "invalid_request",
    "The email channel needs the setting WAYBILL_EMAIL_FROM and the EMAIL binding.",
  );
}
