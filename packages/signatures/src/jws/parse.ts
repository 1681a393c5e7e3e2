import { type Bytes, fromBase64 } from "../encode.ts";
import { invalid, quote } from "../errors.ts";

export interface DetachedJws {
  encodedHeader: string;
  alg: string;
  keyId: string;
  /** Whether the body was signed in base64url, and not as it is. */
  isEncoded: boolean;
  signature: Bytes;
}

const COMPACT = /^([\w-]{1,8192}={0,2})\.([^.]*)\.([\w+/-]{0,2048}={0,2})$/;

export function parseDetachedJws(text: string): DetachedJws {
  const [, encodedHeader, payload, encodedSignature = ""] = COMPACT.exec(text) ?? [];
  const signature = fromBase64(encodedSignature);
  if (!encodedHeader || !signature) {
    throw invalid("Request-Signature is not a compact JWS. Expected <header>..<signature>, each in base64url.");
  }
  if (payload)
    throw invalid("Request-Signature carries a payload. Expected a detached JWS, with an empty middle part.");
  const { alg, kid, b64 = true, crit = [] } = parseHeader(encodedHeader);
  if (typeof alg !== "string") throw invalid('The JWS header in Request-Signature needs an alg, such as "ES256".');
  if (typeof kid !== "string" || !kid) {
    throw invalid("The JWS header in Request-Signature needs a kid that names a key in the profile.");
  }
  if (typeof b64 !== "boolean") throw invalid("The b64 in the JWS header of Request-Signature must be true or false.");
  if (!Array.isArray(crit) || crit.some((name) => name !== "b64")) {
    throw invalid(`The JWS header under the key ${quote(kid)} has a crit other than ["b64"], the only one understood.`);
  }
  return { encodedHeader, alg, keyId: kid, isEncoded: b64, signature };
}

function parseHeader(encoded: string): Record<string, unknown> {
  try {
    const header: unknown = JSON.parse(new TextDecoder().decode(fromBase64(encoded)));
    if (typeof header === "object" && header !== null) return header as Record<string, unknown>;
  } catch {} // Refused below.
  throw invalid("The first part of Request-Signature must be a JSON object in base64url.");
}
