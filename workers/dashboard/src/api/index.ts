import { MAX_BODY_BYTES } from "@waybill/contracts";
import { requireBearer } from "../auth/tokens.ts";
import { limitBody } from "../limit-body.ts";
import { backup } from "./backup.ts";
import { changes } from "./changes.ts";
import { databases } from "./databases.ts";
import { deliveries } from "./deliveries.ts";
import { createRoutes } from "./describe.ts";
import { jsonBody } from "./json-body.ts";
import { merchants } from "./merchants.ts";
import { metrics } from "./metrics.ts";
import { notifications } from "./notifications.ts";
import { orders } from "./orders.ts";
import { query } from "./query.ts";
import { recipients } from "./recipients.ts";
import { registrations } from "./registrations.ts";
import { subscriptions } from "./subscriptions.ts";
import { tokens } from "./tokens.ts";
import { withWebhooks } from "./webhooks.ts";

export const API_PATH = "/api/v1";

export const api = createRoutes();

api.use(async (c, next) => {
  await requireBearer(c);
  await next();
});
// Ahead of the limit, which a backup's records exceed.
api.route("/", backup);
api.use(limitBody(MAX_BODY_BYTES / 1024), jsonBody);

for (const routes of [
  merchants,
  registrations,
  recipients,
  orders,
  changes,
  deliveries,
  subscriptions,
  notifications,
  query,
  metrics,
  databases,
  tokens,
]) {
  api.route("/", routes);
}

api.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
const ABOUT = {
  openapi: "3.1.0",
  info: { title: "Waybill", version: "1", description: "Orders from UCP webhooks, their changes, and who is told." },
  servers: [{ url: API_PATH }],
  security: [{ token: [] }],
};
api.get("/openapi.json", (c) => c.json(withWebhooks(api.getOpenAPI31Document(ABOUT))));
