import { WaybillError } from "@waybill/runtime";
import type { MiddlewareHandler } from "hono";
import type { Pages } from "../context.ts";
import { readCookie, writeCookie } from "./cookies.ts";
import { isSameSecret } from "./tokens.ts";

const COOKIE = "waybill_csrf";
export const CSRF_FIELD = "csrf";

/** A browser says where a form came from, and a page cannot make it lie. */
export const refuseOtherOrigins: MiddlewareHandler = async (c, next) => {
  const [site, origin] = [c.req.header("sec-fetch-site"), c.req.header("origin")];
  const isForeign = site ? site !== "same-origin" : origin !== undefined && origin !== new URL(c.req.url).origin;
  if (c.req.method === "POST" && isForeign) throw new WaybillError("forbidden", "That form came from another site.");
  await next();
};

/** For a browser that says nothing: each form repeats a cookie that no other site can read. */
export const requireCsrfToken: MiddlewareHandler<Pages> = async (c, next) => {
  const known = readCookie(c, COOKIE);
  const token = known || crypto.randomUUID();
  if (!known) writeCookie(c, COOKIE, token);
  c.set("csrfToken", token);
  if (c.req.method === "POST" && !(await isSameSecret(c.var.form[CSRF_FIELD] ?? "", token))) {
    throw new WaybillError("forbidden", "That form has expired. Go back, reload the page and try again.");
  }
  await next();
};
