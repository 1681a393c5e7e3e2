import { fromBase64, toBase64, utf8 } from "./encode.ts";
import { createHmac } from "./hmac.ts";
import { type HeaderSource, readerOf } from "./request.ts";

const SECRET_PREFIX = "whsec_";
const TOLERANCE_SECONDS = 300;
const MAX_SIGNATURES = 16;

const hmac = /* @__PURE__ */ createHmac((secret) => {
  const bytes = fromBase64(secret.startsWith(SECRET_PREFIX) ? secret.slice(SECRET_PREFIX.length) : secret);
  if (!bytes) throw new TypeError(`A webhook secret is ${SECRET_PREFIX} followed by base64.`);
  return bytes;
});

export function generateWebhookSecret(): string {
  return SECRET_PREFIX + toBase64(crypto.getRandomValues(new Uint8Array(32)));
}

export interface SignStandardWebhookOptions {
  id: string;
  /** Unix seconds. */
  timestamp: number;
  body: string;
  /** Each gives a signature, so that a receiver can change secrets at its own pace. */
  secrets: readonly string[];
}

/** The three headers of a Standard Webhooks message. */
export async function signStandardWebhook(options: SignStandardWebhookOptions): Promise<Record<string, string>> {
  const { id, body, secrets } = options;
  if (secrets.length === 0) throw new TypeError("Signing a webhook needs at least one secret.");
  const timestamp = String(Math.floor(options.timestamp));
  const content = utf8(`${id}.${timestamp}.${body}`);
  const signatures = await Promise.all(
    secrets.map(async (secret) => `v1,${toBase64(await hmac.sign(secret, content))}`),
  );
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures.join(" ") };
}

export interface VerifyStandardWebhookOptions {
  headers: HeaderSource;
  /** Exactly as received. */
  body: string | Uint8Array;
  secret: string;
  /** In milliseconds. */
  now?: number;
}

/**
 * Whether a notification was signed with this secret within five minutes of now.
 *
 * @example
 * const isGenuine = await verifyStandardWebhook({ headers: request.headers, body: await request.text(), secret });
 */
export async function verifyStandardWebhook(options: VerifyStandardWebhookOptions): Promise<boolean> {
  const { body, secret, now = Date.now() } = options;
  const headers = readerOf(options.headers);
  const id = headers.get("webhook-id");
  const timestamp = headers.get("webhook-timestamp") ?? "";
  if (!id || !/^\d+$/.test(timestamp) || Math.abs(now / 1000 - Number(timestamp)) > TOLERANCE_SECONDS) return false;
  const content = new Uint8Array(await new Blob([`${id}.${timestamp}.`, body as string]).arrayBuffer());
  for (const signature of (headers.get("webhook-signature") ?? "").split(" ", MAX_SIGNATURES)) {
    const mac = signature.startsWith("v1,") && fromBase64(signature.slice("v1,".length));
    if (mac && (await hmac.verify(secret, mac, content))) return true;
  }
  return false;
}
