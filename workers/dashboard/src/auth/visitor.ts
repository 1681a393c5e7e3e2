import { WaybillError } from "@waybill/runtime";
import type { MiddlewareHandler } from "hono";
import type { Pages } from "../context.ts";
import { readAccessVisitor } from "./access.ts";
import { readSession } from "./session.ts";

/** The forms that change nothing. */
const OPEN_TO_READERS = ["/query", "/query/csv", "/sign-out"];

/** Lets in whoever Access or a session vouches for, and lets only an admin change anything. */
export const requireVisitor: MiddlewareHandler<Pages> = async (c, next) => {
  const visitor = (await readAccessVisitor(c)) ?? (await readSession(c));
  const isReading = c.req.method === "GET" || c.req.method === "HEAD";
  if (!visitor) {
    const { pathname, search } = new URL(c.req.url);
    const isDeepLink = isReading && pathname !== "/";
    return c.redirect(isDeepLink ? `/sign-in?${new URLSearchParams({ next: pathname + search })}` : "/sign-in", 303);
  }
  c.set("visitor", visitor);
  if (!isReading && visitor.role !== "admin" && !OPEN_TO_READERS.includes(c.req.path)) {
    throw new WaybillError("forbidden", "You are signed in to read only. Sign in as an admin to change anything.");
  }
  return next();
};
