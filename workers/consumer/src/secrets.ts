import { WaybillError } from "@waybill/runtime";
import { CompactEncrypt, compactDecrypt } from "jose";
import type { Context } from "./context.ts";

const encoder = new TextEncoder();

async function keyFrom(setting: string): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", encoder.encode(setting)));
}

/** Encrypts a secret as a JWE that names its owner, so that it is useless if copied to another row. */
export async function seal({ settings }: Context, owner: string, secret: string): Promise<string> {
  const [newest] = settings.WAYBILL_ENCRYPTION_KEY;
  if (!newest)
    throw new WaybillError("unavailable", "Set WAYBILL_ENCRYPTION_KEY, without which no secret can be stored.");
  return new CompactEncrypt(encoder.encode(secret))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM", sub: owner })
    .encrypt(await keyFrom(newest));
}

export async function unseal({ settings }: Context, owner: string, sealed: string): Promise<string> {
  for (const setting of settings.WAYBILL_ENCRYPTION_KEY) {
    const opened = await compactDecrypt(sealed, await keyFrom(setting)).catch(() => undefined);
    if (opened?.protectedHeader.sub === owner) return new TextDecoder().decode(opened.plaintext);
  }
  throw new WaybillError(
    "unavailable",
    "No key in WAYBILL_ENCRYPTION_KEY opens the stored secret. Put the earlier key back in the list, or set a new secret.",
  );
}
