import { WaybillError } from "@waybill/runtime";
import { DatabaseOutage, requireAdmission } from "@waybill/store";
import type { MiddlewareHandler } from "hono";
import type { App } from "./context.ts";

const ALWAYS_OPEN = /^\/(api\/v1\/(restore(\/|$)|databases$)|assets\/|healthz$)/;

/**
 * A half-loaded database would show orders that are about to be erased again, and a feed with changes missing. So would
 * a dashboard that is not bound to every database.
 */
export const refuseIfPartial: MiddlewareHandler<App> = async (c, next) => {
  if (!ALWAYS_OPEN.test(c.req.path)) await requireAdmission(c.env, c.env.DB).catch(refuse);
  await next();
};

/** If D1 does not answer, the route finds that out for itself. */
function refuse(error: unknown): void {
  const kind = error instanceof DatabaseOutage && error.kind;
  if (kind === "unbound") throw error;
  if (kind !== "restoring") return;
  throw new WaybillError(
    "unavailable",
    "A backup is being restored. If that was interrupted, run `waybill restore` again.",
  );
}
