import type { Bytes } from "./encode.ts";
import type { WebCryptoKey } from "./keys.ts";

const MAX_KEYS = 256;

export interface Hmac {
  sign(secret: string, data: Uint8Array): Promise<ArrayBuffer>;
  /** Compares in constant time. */
  verify(secret: string, mac: Bytes, data: Uint8Array): Promise<boolean>;
}

/** HMAC-SHA256 that imports each secret once. Schemes differ in how a secret's text becomes its bytes. */
export function createHmac(bytesOf: (secret: string) => Bytes): Hmac {
  const keys = new Map<string, WebCryptoKey>();

  async function keyOf(secret: string): Promise<WebCryptoKey> {
    let key = keys.get(secret);
    if (!key) {
      const bytes = bytesOf(secret);
      if (bytes.length === 0) throw new TypeError("The secret is empty.");
      key = await crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
      if (keys.size >= MAX_KEYS) keys.clear();
      keys.set(secret, key);
    }
    return key;
  }

  return {
    sign: async (secret, data) => crypto.subtle.sign("HMAC", await keyOf(secret), data as Bytes),
    verify: async (secret, mac, data) => crypto.subtle.verify("HMAC", await keyOf(secret), mac, data as Bytes),
  };
}
