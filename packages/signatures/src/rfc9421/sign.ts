import { serializeParameters } from "structured-headers";
import { contentDigestOf, sha256Base64 } from "../digest.ts";
import { toBase64, utf8 } from "../encode.ts";
import { SignatureError } from "../errors.ts";
import { type PrivateJwk, signBytes } from "../keys.ts";
import { readerOf } from "../request.ts";
import { buildSignatureBase, type Message } from "./build-base.ts";
import { strictComponents } from "./check-coverage.ts";
import { parseSignatureInput } from "./parse.ts";

export interface SignRequestOptions {
  method: string;
  url: string | URL;
  headers: Record<string, string>;
  body?: Uint8Array;
  key: PrivateJwk;
  /** Names such as `@path`, or with parameters, as in `@query-param;name="shop"`. By default, UCP's strict list. */
  components?: readonly string[];
  label?: string;
  /** Unix seconds. By default now; `null` leaves it out. */
  created?: number | null;
  /** Unix seconds. */
  expires?: number;
}

/**
 * Signs a request per RFC 9421. Returns every header to send, with names in lower case. A body gets its
 * Content-Digest, and a Content-Type of JSON unless it has one.
 *
 * @example
 * const headers = await signRequest({ method: "POST", url, headers: { "ucp-agent": agent }, body, key });
 * await fetch(url, { method: "POST", headers, body });
 */
export async function signRequest(options: SignRequestOptions): Promise<Record<string, string>> {
  const { body, key, label = "sig1", created = Math.floor(Date.now() / 1000), expires } = options;
  const headers = Object.fromEntries(
    Object.entries(options.headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  if (body) {
    headers["content-type"] ??= "application/json";
    headers["content-digest"] = contentDigestOf(await sha256Base64(body));
  }
  const message = { method: options.method.toUpperCase(), url: new URL(options.url), headers: readerOf(headers) };
  const components = options.components ?? strictComponents(message, body !== undefined);

  const parameters = new Map<string, string | number>();
  if (created !== null) parameters.set("created", created);
  if (expires !== undefined) parameters.set("expires", expires);
  parameters.set("keyid", key.kid);
  const identifiers = components.map((component) => component.replace(/^[^;"]+/, (name) => `"${name.toLowerCase()}"`));
  const input = `(${identifiers.join(" ")})${serializeParameters(parameters)}`;

  const signature = await signBytes(key, utf8(baseToSign(message, input)));
  return { ...headers, "signature-input": `${label}=${input}`, signature: `${label}=:${toBase64(signature)}:` };
}

/** What is a refusal when verifying is the caller's mistake when signing. */
function baseToSign(message: Message, input: string): string {
  try {
    return buildSignatureBase(message, parseSignatureInput(input).components, input);
  } catch (error) {
    throw error instanceof SignatureError ? new TypeError(error.message) : error;
  }
}
