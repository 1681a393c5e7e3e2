import type { Context } from "hono";
import { getSignedCookie, setSignedCookie } from "hono/cookie";
import type { Pages, Role, Visitor } from "../context.ts";
import { clearCookie, cookieOptions } from "./cookies.ts";
import { tokensOf } from "./tokens.ts";

const COOKIE = "waybill_session";
const SESSION_SECONDS = 12 * 3600;

/** The role's own token signs its sessions, so replacing a token signs out everyone who used it. */
const secretOf = (role: Role, token: string): string => `waybill session ${role} ${token}`;

export async function startSession(c: Context<Pages>, role: Role): Promise<void> {
  const token = new Map(tokensOf(c.env)).get(role);
  if (!token) throw new TypeError(`The ${role} role has no token.`);
  const expiresAt = String(Date.now() + SESSION_SECONDS * 1000);
  await setSignedCookie(c, COOKIE, expiresAt, secretOf(role, token), cookieOptions(c, SESSION_SECONDS));
}

export async function readSession(c: Context<Pages>): Promise<Visitor | undefined> {
  for (const [role, token] of tokensOf(c.env)) {
    const expiresAt = await getSignedCookie(c, secretOf(role, token), COOKIE, cookieOptions(c).prefix);
    if (Number(expiresAt) > Date.now()) return { role, via: "token" };
  }
  return undefined;
}

export function endSession(c: Context): void {
  clearCookie(c, COOKIE);
}
