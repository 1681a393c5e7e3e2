import type { Storage } from "./bindings.ts";
import { bodyKeyOf } from "./delivery-message.ts";

/** A body as the `deliveries` table holds it. Rows reach D1 as JSON, which cannot carry bytes. */
export interface BodyColumns {
  body_form: "text" | "base64" | "r2" | null;
  body: string | null;
}

export const NO_BODY: BodyColumns = { body_form: null, body: null };

const exactUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Keeps a body readable in SQL where text gives back the same bytes. `undefined` stands for a body in R2. */
export function toBodyColumns(bytes: Uint8Array | undefined): BodyColumns {
  if (!bytes) return { body_form: "r2", body: null };
  try {
    const body = exactUtf8.decode(bytes);
    if (!body.includes("\0")) return { body_form: "text", body };
  } catch {} // Not UTF-8.
  return { body_form: "base64", body: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
}

/** The bytes held in the row itself, if any. */
export function fromBodyColumns({ body_form, body }: BodyColumns): Uint8Array | undefined {
  if (body === null) return undefined;
  if (body_form === "text") return new TextEncoder().encode(body);
  return Uint8Array.from(atob(body), (character) => character.charCodeAt(0));
}

export async function readBodyObject(objects: R2Bucket, deliveryId: string): Promise<Uint8Array | undefined> {
  return (await objects.get(bodyKeyOf(deliveryId)))?.bytes();
}

/** A delivery's bytes as they were received, or `undefined` if it is unknown or its body is no longer kept. */
export async function readDeliveryBody({ DB, OBJECTS }: Storage, id: string): Promise<Uint8Array | undefined> {
  const row = await DB.prepare("SELECT body_form, body FROM deliveries WHERE id = ?").bind(id).first<BodyColumns>();
  if (!row) return undefined;
  return row.body_form === "r2" ? readBodyObject(OBJECTS, id) : fromBodyColumns(row);
}
