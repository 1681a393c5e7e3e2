export interface GuardOptions {
  /** Also permits `127.0.0.1` and `localhost`, over http too. */
  allowLoopback?: boolean;
}

const LOOPBACK_URL = /^https?:\/\/(127\.0\.0\.1|localhost)(:\d+)?([/?#]|$)/i;

/** The URL parser has already turned every other spelling of an address (hex, octal, one number) into these. */
const IP_LITERAL = /^\[|(^|\.)\d+$/;

const INTERNAL_NAME =
  /^[^.]*$|\.(localhost|localdomain\d?|local|internal|intranet|private|corp|home|lan|svc|consul|arpa|onion)$/;

/**
 * Why a URL may not be called, or `undefined` if it may. The answer completes the sentence "The URL …".
 *
 * A public name can still resolve to a private address. On Workers, `global_fetch_strictly_public` closes that gap.
 *
 * @example urlProblem("http://shop.example/ucp", {}); // "must use https"
 */
export function urlProblem(url: string, { allowLoopback = false }: GuardOptions = {}): string | undefined {
  if (!URL.canParse(url)) return "must be an absolute URL";
  const { protocol, username, password, hostname } = new URL(url);
  if (username || password) return "must not hold a user name or password";
  if (allowLoopback && LOOPBACK_URL.test(url)) return undefined;
  if (protocol !== "https:") return "must use https";
  const host = hostname.replace(/\.$/, "");
  if (IP_LITERAL.test(host)) return "must name a host, not an IP address";
  if (INTERNAL_NAME.test(host) || host.split(".").includes("")) return "must name a public host, not an internal one";
  return undefined;
}
