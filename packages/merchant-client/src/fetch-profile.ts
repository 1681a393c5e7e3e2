import { type Profile, readProfile } from "@waybill/ucp";
import { MerchantError, NotCalledError, ProtocolError } from "./errors.ts";
import { exchange, type Network, readBody } from "./http/exchange.ts";
import { parseRetryAfter } from "./http/retry-after.ts";
import { urlProblem } from "./http/url-guard.ts";

const MAX_PROFILE_BYTES = 262_144;
const PROFILE_TIMEOUT_MS = 3000;
const LEAST_MAX_AGE = 60;
const GREATEST_MAX_AGE = 86_400;

export interface FetchedProfile {
  profile: Profile;
  /** How long to cache it: the merchant's `max-age`, kept between a minute and a day. */
  maxAgeSeconds: number;
}

/**
 * Fetches a merchant's profile: at most 256 KiB within 3 s, without following redirects.
 *
 * @throws {MerchantError} `invalid_profile_url` if the URL may not be called, and `profile_unreachable` for every
 * other failure. The message names the cause.
 * @example const { profile } = await fetchProfile("https://shop.example/.well-known/ucp");
 */
export async function fetchProfile(
  url: string,
  options: Network & { timeoutMs?: number } = {},
): Promise<FetchedProfile> {
  const problem = urlProblem(url, options);
  if (problem) throw new NotCalledError("invalid_profile_url", `The profile URL ${problem}.`);
  const headers = { accept: "application/json", "user-agent": "Waybill" };
  const timeoutMs = Math.min(options.timeoutMs ?? PROFILE_TIMEOUT_MS, PROFILE_TIMEOUT_MS);
  try {
    return await exchange({ url, method: "GET", headers, timeoutMs }, options, readResponse);
  } catch (cause) {
    if (!(cause instanceof MerchantError)) throw cause;
    const { message, status, retryable, retryAfterMs } = cause;
    const details = { status, retryable, retryAfterMs, cause };
    throw new ProtocolError("profile_unreachable", `The profile at ${url} could not be read. ${message}`, details);
  }
}

async function readResponse(response: Response): Promise<FetchedProfile> {
  const { status, headers } = response;
  if (!response.ok) {
    const retryAfterMs = parseRetryAfter(headers.get("retry-after"), Date.now());
    const details = { status, retryable: status === 429 || status >= 500, retryAfterMs };
    throw new ProtocolError("request_rejected", `The answer was HTTP ${status}.`, details);
  }
  const profile = readProfile(parseDocument(await readBody(response, MAX_PROFILE_BYTES)));
  if (!profile) throw new ProtocolError("invalid_response", 'The answer has neither a "ucp" object nor a key list.');

  const maxAge = Number(/(?:^|[,\s])max-age="?(\d+)/i.exec(headers.get("cache-control") ?? "")?.[1] ?? 0);
  return { profile, maxAgeSeconds: Math.min(Math.max(maxAge, LEAST_MAX_AGE), GREATEST_MAX_AGE) };
}

function parseDocument(body: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new ProtocolError("invalid_response", "The answer is not JSON.");
  }
}
