import { WaybillError } from "@waybill/runtime";
import { MAX_BODY_BYTES } from "@waybill/store/edge";
import { withinTime } from "./within-time.ts";

const MAX_DISCARDED_BYTES = 32 * 1024 * 1024;
const MAX_DISCARD_MS = 1000;

type BodyReader = ReadableStreamDefaultReader<Uint8Array>;

/** The body's bytes. No more than the limit is ever held, whether or not Content-Length is given. */
export async function readBody(request: Request): Promise<Uint8Array> {
  const body = await readUpToLimit(request).catch(() => {
    throw new WaybillError("invalid_request", "The body broke off before its end. Send the webhook again.");
  });
  if (body && body.byteLength <= MAX_BODY_BYTES) return body;
  throw new WaybillError("payload_too_large", `The body is larger than the limit of 4 MiB (${MAX_BODY_BYTES} bytes).`);
}

async function readUpToLimit(request: Request): Promise<Uint8Array | undefined> {
  const declared = Number(request.headers.get("content-length") ?? Number.NaN);
  // The runtime holds a body to its declared length, and reads it faster in one piece.
  if (declared <= MAX_BODY_BYTES) return new Uint8Array(await request.arrayBuffer());
  const reader = request.body?.getReader();
  if (!reader) return new Uint8Array();
  const body = Number.isNaN(declared) ? await collect(reader) : undefined;
  // A sender that is answered mid-upload often sees a broken pipe and not the 413, so let a modest excess finish.
  if (!body && !(declared > MAX_DISCARDED_BYTES)) await withinTime(MAX_DISCARD_MS, discard(reader)).catch(() => {});
  return body;
}

/** Copies each chunk as it comes, since a list of one-byte chunks would weigh far more than its bytes. */
async function collect(reader: BodyReader): Promise<Uint8Array | undefined> {
  let buffer = new Uint8Array(8192);
  let size = 0;
  for (;;) {
    const { done, value } = await reader.read();
    if (done) return buffer.subarray(0, size);
    const end = size + value.byteLength;
    if (end > MAX_BODY_BYTES) return undefined;
    if (end > buffer.byteLength) {
      const larger = new Uint8Array(Math.min(end * 2, MAX_BODY_BYTES));
      larger.set(buffer);
      buffer = larger;
    }
    buffer.set(value, size);
    size = end;
  }
}

async function discard(reader: BodyReader): Promise<void> {
  for (let size = 0; size <= MAX_DISCARDED_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return;
    size += value.byteLength;
  }
}
