import { readSettings, WaybillError } from "@waybill/runtime";
import type { Context } from "hono";
import type { App, Env, Role } from "../context.ts";

/** Each role's token. A role without one cannot be had. */
export function tokensOf(env: Env): Array<[Role, string]> {
  const { WAYBILL_ADMIN_TOKEN: admin, WAYBILL_READ_TOKEN: reader } = readSettings(env);
  const tokens: Array<[Role, string]> = [];
  // If both are the same, whoever was given the read token must not find that it writes.
  if (reader) tokens.push(["reader", reader]);
  if (admin) tokens.push(["admin", admin]);
  return tokens;
}

/** Compares digests, which are of one length, so that the time taken tells nothing about a token. */
export async function isSameSecret(a: string, b: string): Promise<boolean> {
  const digest = (text: string): Promise<ArrayBuffer> =>
    crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return crypto.subtle.timingSafeEqual(await digest(a), await digest(b));
}

export async function roleOfToken(env: Env, given: string): Promise<Role | undefined> {
  const tokens = tokensOf(env);
  const matches = await Promise.all(tokens.map(([, token]) => isSameSecret(given, token)));
  return tokens[matches.indexOf(true)]?.[0];
}

/** The role of the request's bearer token. Cookies count for nothing here, so the API needs no CSRF defence. */
export async function requireBearer(c: Context<App>): Promise<Role> {
  const given = /^Bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
  const role = given && (await roleOfToken(c.env, given));
  if (role) return role;
  const content = given
    ? "The token is neither WAYBILL_ADMIN_TOKEN nor WAYBILL_READ_TOKEN."
    : "Send `Authorization: Bearer` with WAYBILL_ADMIN_TOKEN or WAYBILL_READ_TOKEN.";
  throw new WaybillError("unauthorized", content);
}
