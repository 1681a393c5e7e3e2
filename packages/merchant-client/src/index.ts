export { BusinessError, MerchantError, type MerchantMessage, NotCalledError, ProtocolError } from "./errors.ts";
export { type FetchedProfile, fetchProfile } from "./fetch-profile.ts";
export type { Fetch } from "./http/exchange.ts";
export { readLimited } from "./http/read-limited.ts";
export { parseRetryAfter } from "./http/retry-after.ts";
export { urlProblem } from "./http/url-guard.ts";
