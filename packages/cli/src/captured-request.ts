import * as z from "zod";
import { usageError } from "./errors.ts";
import { isLoopback } from "./local/supervisor/loopback.ts";

export interface CapturedRequest {
  method: string;
  url: string;
  headers: Headers;
  body: Uint8Array;
}

const JsonCapture = z.object({
  method: z.string().default("POST"),
  url: z.url(),
  headers: z.record(z.string(), z.union([z.string(), z.array(z.string())])),
  body: z.string().optional(),
  body_base64: z.base64().optional(),
});

/** Reads a request as it was on the wire, or as JSON with `method`, `url`, `headers` and `body` or `body_base64`. */
export function parseCapture(capture: Buffer): CapturedRequest {
  const text = new TextDecoder().decode(capture);
  return text.trimStart().startsWith("{") ? parseJsonCapture(text) : parseWireCapture(capture);
}

export function formatCapture(request: { url: string; headers: Record<string, string>; body: Uint8Array }): Buffer {
  const { host, pathname, search } = new URL(request.url);
  const headers = Object.entries({ host, ...request.headers, "content-length": request.body.byteLength });
  const lines = [`POST ${pathname}${search} HTTP/1.1`, ...headers.map(([name, value]) => `${name}: ${value}`)];
  return Buffer.concat([Buffer.from(`${lines.join("\r\n")}\r\n\r\n`, "latin1"), request.body]);
}

function parseJsonCapture(text: string): CapturedRequest {
  let capture: z.infer<typeof JsonCapture>;
  try {
    capture = JsonCapture.parse(JSON.parse(text));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : "It is not valid JSON.";
    throw usageError(
      `A JSON capture needs a url, headers, and the body as one string, exactly as it was sent.\n${cause}`,
    );
  }
  const { method, url, headers, body = "", body_base64 } = capture;
  const lines = Object.entries(headers).flatMap(([name, values]) => [values].flat().map((value) => `${name}:${value}`));
  const bytes = body_base64 === undefined ? Buffer.from(body) : Buffer.from(body_base64, "base64");
  return { method, url, headers: parseHeaders(lines), body: bytes };
}

function parseWireCapture(capture: Buffer): CapturedRequest {
  // In Latin-1 a character is a byte, so positions in the text are positions in the capture.
  const text = capture.toString("latin1");
  const gap = /\r?\n\r?\n/.exec(text) ?? Object.assign([""], { index: text.trimEnd().length });
  const [requestLine = "", ...lines] = text.slice(0, gap.index).split(/\r?\n/);
  const [, method, target] = /^(?:\xEF\xBB\xBF)?([A-Z]+) (\S+)(?: HTTP\/[\d.]+)?$/.exec(requestLine) ?? [];
  if (!method || !target) {
    throw usageError('A capture must start with a line such as "POST /webhooks/ucp/orders HTTP/1.1", or be JSON.');
  }
  const headers = parseHeaders(lines);
  const rest = gap[0] ? capture.subarray(gap.index + gap[0].length) : Buffer.alloc(0);
  return { method, url: urlOf(target, headers), headers, body: bodyOf(rest, headers) };
}

function parseHeaders(lines: string[]): Headers {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name = "", value = ""] = /^([^:]+):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name, value);
    } catch {
      throw usageError(`Header ${index + 1} of the capture is not "Name: value". A blank line must precede the body.`);
    }
  }
  return headers;
}

/** The wire does not show the scheme. Only loopback is reached without TLS. */
function urlOf(target: string, headers: Headers): string {
  if (URL.canParse(target)) return target;
  const host = headers.get("host");
  const secure = host && target.startsWith("/") ? URL.parse(`https://${host}${target}`) : null;
  if (!secure) throw usageError("The capture needs a Host header, or a whole URL in its first line.");
  return `${isLoopback(secure) ? "http" : "https"}://${host}${target}`;
}

function bodyOf(rest: Buffer, headers: Headers): Buffer {
  // Many tools keep the header after they have joined the chunks.
  if (/chunked/i.test(headers.get("transfer-encoding") ?? "") && chunkAt(rest, 0)) return joinChunks(rest);
  const length = Number(headers.get("content-length") ?? Number.NaN);
  // An editor adds a final newline. Any other difference in length is a real one, for the digest to report.
  return length >= 0 && /^\r?\n$/.test(rest.toString("latin1", length)) ? rest.subarray(0, length) : rest;
}

function chunkAt(bytes: Buffer, offset: number): { start: number; end: number } | undefined {
  const [line, size] = /^(?:\r?\n)?([\da-f]+)(?:;.*)?\r?\n/i.exec(bytes.toString("latin1", offset, offset + 256)) ?? [];
  if (!line || !size) return undefined;
  return { start: offset + line.length, end: offset + line.length + Number.parseInt(size, 16) };
}

function joinChunks(bytes: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let chunk = chunkAt(bytes, 0); chunk && chunk.end > chunk.start; chunk = chunkAt(bytes, chunk.end)) {
    parts.push(bytes.subarray(chunk.start, chunk.end));
  }
  return Buffer.concat(parts);
}
