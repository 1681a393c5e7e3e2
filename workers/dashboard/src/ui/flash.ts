import { clip } from "@waybill/changes";
import type { Context } from "hono";
import * as z from "zod";
import { clearCookie, readCookie, writeCookie } from "../auth/cookies.ts";

const COOKIE = "waybill_flash";
/** A cookie holds 4,096 bytes, and percent-encoding can make nine of one character. */
const MAX_TEXT_LENGTH = 400;

/** What came of a form, carried over the redirect and shown once. It is in a cookie so that no link can forge one. */
const Flash = z.object({ tone: z.enum(["good", "warn", "bad"]), text: z.string(), secret: z.string().nullish() });
export type Flash = z.infer<typeof Flash>;

export function setFlash(c: Context, flash: Flash): void {
  writeCookie(c, COOKIE, JSON.stringify({ ...flash, text: clip(flash.text, MAX_TEXT_LENGTH) }), 30);
}

export function takeFlash(c: Context): Flash | undefined {
  const cookie = readCookie(c, COOKIE);
  if (!cookie) return undefined;
  clearCookie(c, COOKIE);
  try {
    return Flash.parse(JSON.parse(cookie));
  } catch {
    return undefined;
  }
}
