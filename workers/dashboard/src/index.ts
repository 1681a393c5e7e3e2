import { errorResponse, readSettings, WaybillError } from "@waybill/runtime";
import { pingDatabase } from "@waybill/store";
import { Hono } from "hono";
import { API_PATH, api } from "./api/index.ts";
import type { App } from "./context.ts";
import { explain } from "./errors.ts";
import { noStore, securityHeaders } from "./security-headers.ts";

const app = new Hono<App>();

app.use(securityHeaders, noStore);

app.get("/healthz", async (c) => {
  readSettings(c.env);
  await pingDatabase(c.env.DB);
  return c.json({ ok: true });
});
app.route(API_PATH, api);
app.all("/api/*", () => {
  throw new WaybillError("not_found", `There is no such route. ${API_PATH}/openapi.json lists them.`);
});

app.onError((thrown, c) => {
  const error = explain(thrown, c);
  const response = errorResponse(error);
  if (error.code === "unauthorized") response.headers.set("www-authenticate", 'Bearer realm="waybill"');
  return response;
});

export default app;
