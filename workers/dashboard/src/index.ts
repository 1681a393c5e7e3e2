import { errorResponse, readSettings, WaybillError } from "@waybill/runtime";
import { requireBindings } from "@waybill/store";
import { type Context, Hono } from "hono";
import { refuseIfPartial } from "./admission.ts";
import { API_PATH, api } from "./api/index.ts";
import type { Pages } from "./context.ts";
import { explain } from "./errors.ts";
import { mcp } from "./mcp/index.ts";
import { renderError } from "./pages/error-page.tsx";
import { pages } from "./pages/index.ts";
import { noStore, securityHeaders } from "./security-headers.ts";

const app = new Hono<Pages>();

app.use(securityHeaders, noStore, refuseIfPartial);

app.get("/healthz", async (c) => {
  readSettings(c.env);
  await requireBindings(c.env);
  return c.json({ ok: true });
});
app.route(API_PATH, api);
app.route("/mcp", mcp);
app.route("/", pages);

app.notFound((c) =>
  fail(c, new WaybillError("not_found", `There is no such route. ${API_PATH}/openapi.json lists the API's.`)),
);
app.onError((error, c) => fail(c, explain(error, c)));

/** A browser that asked for a page gets one. Everything else gets `{code, content}`. */
function fail(c: Context<Pages>, error: WaybillError): Response | Promise<Response> {
  const wantsPage = c.req.header("accept")?.includes("text/html") && !/^\/(api|mcp|healthz)\b/.test(c.req.path);
  if (wantsPage) return renderError(c, error);
  const response = errorResponse(error);
  if (error.code === "unauthorized") response.headers.set("www-authenticate", 'Bearer realm="waybill"');
  return response;
}

export default app;
