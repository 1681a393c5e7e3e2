const PROFILE_PATH = "/.well-known/ucp";
const MAX_PROFILE_URL_LENGTH = 512;
const SHOPIFY_DOMAIN = /^[a-z0-9][a-z0-9-]{0,62}\.myshopify\.com$/;

/**
 * A merchant's identity: its profile URL in one spelling. The path counts, since one host can serve many tenants.
 * Returns `undefined` for anything but an http(s) URL that ends in `/.well-known/ucp`. Whether the URL may be fetched
 * is for the outbound guard to say.
 */
export function normaliseProfileUrl(text: string): string | undefined {
  const url = text.length <= MAX_PROFILE_URL_LENGTH && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) return;
  if (!url.pathname.endsWith(PROFILE_PATH)) return;
  url.hostname = url.hostname.replace(/\.$/, "");
  return url.origin + url.pathname;
}

/** As `normaliseProfileUrl`, but also takes what people type: a bare domain or an origin. */
export function merchantFromInput(input: string): string | undefined {
  const text = input.trim();
  const url = /^[a-z][a-z0-9+.-]*:\/\//i.test(text) ? text : `https://${text}`;
  const isBare = /^[^/]+\/\/[^/?#]+\/?$/.test(url);
  return normaliseProfileUrl(isBare ? url.replace(/\/$/, "") + PROFILE_PATH : url);
}

/** A merchant as people name it: the host, and the tenant's path if it has one. */
export function merchantName(profile: string): string {
  return profile.replace(/^https?:\/\//, "").replace(/\/\.well-known\/ucp$/, "");
}

/** The merchant behind a `*.myshopify.com` domain, or `undefined` for any other domain. */
export function shopifyMerchant(domain: string): string | undefined {
  const shop = domain.toLowerCase();
  return SHOPIFY_DOMAIN.test(shop) ? `https://${shop}${PROFILE_PATH}` : undefined;
}

export function isShopifyMerchant(profile: string): boolean {
  return shopifyMerchant(merchantName(profile)) === profile;
}
