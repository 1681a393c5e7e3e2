import { type Settings, WaybillError } from "@waybill/runtime";
import { schemeOf, type Verified, verifyWebhook } from "@waybill/signatures";
import type { Sender } from "@waybill/store/edge";
import type { Background } from "./context.ts";
import { identifyMerchant, identifyShop } from "./identify-sender.ts";
import type { MerchantDirectory } from "./merchants/directory.ts";
import type { Keyring, Keys } from "./merchants/keyring.ts";

/** Who may send, and with which keys. */
export interface Trust {
  merchants: MerchantDirectory;
  keyring: Keyring;
}

export interface Incoming {
  request: Request;
  body: Uint8Array;
  db: D1Database;
  settings: Settings;
  background: Background;
}

export interface Proof {
  /** The name that the request was signed with. It may be an alias. */
  signer: string;
  verified: Verified;
}

/** @throws {SignatureError | WaybillError} unless a merchant that is welcome here signed the request. */
export function authenticate(incoming: Incoming, trust: Trust): Promise<Proof> {
  const isShopify = schemeOf(incoming.request.headers) === "shopify";
  return isShopify ? authenticateShop(incoming, trust) : authenticateMerchant(incoming, trust);
}

/** The HMAC needs no lookup, so it comes first and a forgery never reaches D1. */
async function authenticateShop({ request, body, db, settings, background }: Incoming, trust: Trust): Promise<Proof> {
  const { method, url, headers } = request;
  const signer = identifyShop(headers);
  const verified = await verifyWebhook({ method, url, headers, body, secrets: settings.SHOPIFY_CLIENT_SECRET });
  refuseIfBlocked(signer, await trust.merchants.findShop(signer, db, background));
  return { signer, verified };
}

/** The merchant comes first, so that only a profile which the operator has added is ever fetched. */
async function authenticateMerchant(incoming: Incoming, { merchants, keyring }: Trust): Promise<Proof> {
  const { request, body, db, settings, background } = incoming;
  const allowLoopback = settings.WAYBILL_ALLOW_LOOPBACK;
  const signer = identifyMerchant(request, allowLoopback);
  const sender = await merchants.find(signer, request.headers, db, background);
  if (!sender) {
    throw new WaybillError("profile_not_trusted", `${signer} is not a merchant here. Ask the platform to add it.`);
  }
  refuseIfBlocked(signer, sender);

  const { method, headers } = request;
  const url = urlAsSent(request.url, settings.WAYBILL_PUBLIC_URL);
  const verify = ({ keys }: Keys): Promise<Verified> =>
    verifyWebhook({ method, url, headers, body, keys, coverage: sender.signatures });
  return { signer, verified: await keyring.withKeys(signer, { allowLoopback, background }, verify) };
}

function refuseIfBlocked(signer: string, sender: Sender | undefined): void {
  if (sender?.blocked) throw new WaybillError("profile_not_trusted", `The platform has blocked ${signer}.`);
}

/** Host and X-Forwarded-Host are the sender's to choose, so they would let in a webhook signed for another platform. */
function urlAsSent(url: string, publicOrigin: string | undefined): string {
  return publicOrigin ? publicOrigin + url.slice(url.indexOf("/", "https://".length)) : url;
}
