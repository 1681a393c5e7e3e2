import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";

/** Over https the `__Host-` prefix stops a sibling subdomain, such as another Worker's, from planting the cookie. */
export function cookieOptions(c: Context, maxAge?: number): CookieOptions {
  const isSecure = c.req.url.startsWith("https:");
  return { path: "/", httpOnly: true, sameSite: "Lax", maxAge, ...(isSecure && { secure: true, prefix: "host" }) };
}

export function readCookie(c: Context, name: string): string | undefined {
  return getCookie(c, name, cookieOptions(c).prefix);
}

export function writeCookie(c: Context, name: string, value: string, maxAge?: number): void {
  setCookie(c, name, value, cookieOptions(c, maxAge));
}

export function clearCookie(c: Context, name: string): void {
  deleteCookie(c, name, cookieOptions(c));
}
