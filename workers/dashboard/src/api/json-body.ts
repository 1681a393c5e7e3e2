import { WaybillError } from "@waybill/runtime";
import { parseJson } from "@waybill/ucp";
import type { MiddlewareHandler } from "hono";

/**
 * Reads any body as JSON, whatever type it claims (`curl -d` claims a form), and hands the routes one in which ids
 * above 2^53 have kept their digits.
 */
export const jsonBody: MiddlewareHandler = async (c, next) => {
  if (c.req.method === "POST" || c.req.method === "PATCH") {
    const text = new TextDecoder().decode(await c.req.raw.arrayBuffer());
    const headers = new Headers(c.req.raw.headers);
    headers.set("content-type", "application/json");
    c.req.raw = new Request(c.req.url, { method: c.req.method, headers, body: JSON.stringify(parse(text)) });
  }
  await next();
};

function parse(text: string): unknown {
  try {
    return text.trim() ? parseJson(text) : {};
  } catch (error) {
    throw new WaybillError("invalid_request", `The body must be JSON: ${(error as Error).message}.`);
  }
}
