import { encode } from "jose/base64url";
import { type PrivateJwk, signBytes, signingAlgorithmOf } from "../keys.ts";
import { signingInput } from "./signing-input.ts";

/** The value of `Request-Signature` under UCP 2026-01-23: a detached JWS over the raw body (RFC 7797). */
export async function signDetachedJws({ body, key }: { body: Uint8Array; key: PrivateJwk }): Promise<string> {
  const alg = signingAlgorithmOf(key).joseNames[0];
  const header = encode(JSON.stringify({ alg, kid: key.kid, b64: false, crit: ["b64"] }));
  return `${header}..${encode(await signBytes(key, signingInput(header, body, false)))}`;
}
