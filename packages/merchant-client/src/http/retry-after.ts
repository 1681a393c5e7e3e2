/** Longer than this is a mistake, such as a Unix time given as a delay. */
const LONGEST_WAIT_MS = 86_400_000;

/**
 * Milliseconds to wait, at most a day, for a `Retry-After` of seconds or of an HTTP date. Anything else gives
 * `undefined`. `now` is in milliseconds since 1970.
 */
export function parseRetryAfter(header: string | null, now: number): number | undefined {
  const text = header?.trim() ?? "";
  // Shopify sends fractions, as in "2.0".
  const wait = /^\d+(\.\d+)?$/.test(text) ? Math.ceil(Number(text) * 1000) : parseHttpDate(text) - now;
  return Number.isNaN(wait) ? undefined : Math.min(Math.max(wait, 0), LONGEST_WAIT_MS);
}

/** `Date.parse` alone finds a date in almost any text, and takes the zoneless asctime form as local time. */
function parseHttpDate(text: string): number {
  if (!/^(Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? .+ \d\d:\d\d:\d\d /.test(text)) return Number.NaN;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
}
