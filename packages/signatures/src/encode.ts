/** What WebCrypto's types ask for: bytes that are not in shared memory. */
export type Bytes = Uint8Array<ArrayBuffer>;

export const NO_BYTES: Uint8Array = new Uint8Array();

const encoder = new TextEncoder();

export function utf8(text: string): Bytes {
  return encoder.encode(text) as Bytes;
}

/** For digests, signatures and secrets. A body would overflow the stack. */
export function toBase64(bytes: Uint8Array | ArrayBuffer): string {
  return btoa(Reflect.apply(String.fromCharCode, undefined, new Uint8Array(bytes)));
}

/** Reads either base64 alphabet, padded or not. Gives `undefined` for anything else. */
export function fromBase64(text: string): Bytes | undefined {
  let binary: string;
  try {
    binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
