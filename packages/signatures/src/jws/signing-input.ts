import { encode } from "jose/base64url";
import { type Bytes, utf8 } from "../encode.ts";

/** RFC 7515 section 5.1, or with `isEncoded` false, RFC 7797 section 3. */
export function signingInput(encodedHeader: string, body: Uint8Array, isEncoded: boolean): Bytes {
  if (isEncoded) return utf8(`${encodedHeader}.${encode(body)}`);
  const prefix = utf8(`${encodedHeader}.`);
  const input = new Uint8Array(prefix.length + body.length);
  input.set(prefix);
  input.set(body, prefix.length);
  return input;
}
