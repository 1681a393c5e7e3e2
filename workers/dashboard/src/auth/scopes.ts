import type { Scope, SubscriptionRecord } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import { withQueryHidden } from "@waybill/store";
import type { Context } from "hono";
import { matchedRoutes } from "hono/route";
import type { Caller } from "../context.ts";

/** `anyone` needs no token, and `any_token` one of whatever scope. */
export type Need = Scope | "anyone" | "any_token";

/** What each route needs. One that is missing here is refused to everybody. */
const ROUTES: Record<Need, string> = {
  anyone: `
    GET /healthz, GET /sign-in, POST /sign-in, GET /assets/icon.svg, GET /assets/shortcuts.js, GET /assets/styles.css`,
  any_token: "GET /api/v1/openapi.json",
  register: "POST /api/v1/registrations",
  orders: "GET /api/v1/orders, GET /api/v1/orders/:key, GET /api/v1/changes, ALL /mcp",
  read: `
    GET /api/v1/alerts, GET /api/v1/audit, GET /api/v1/databases, GET /api/v1/metrics,
    GET /api/v1/refusals, GET /api/v1/registrations,
    GET /api/v1/deliveries, GET /api/v1/deliveries/:id, GET /api/v1/deliveries/:id/body,
    GET /api/v1/merchants, GET /api/v1/merchants/:merchant, GET /api/v1/merchants/:merchant/keys,
    GET /api/v1/notifications, GET /api/v1/notifications/:id,
    GET /api/v1/subscriptions, GET /api/v1/subscriptions/:id,
    POST /api/v1/query,

    GET /, GET /audit, GET /notifications, GET /refusals, POST /sign-out,
    GET /deliveries, GET /deliveries/:id, GET /deliveries/:id/body,
    GET /merchants, GET /merchants/:profile,
    GET /notifications/:id,
    GET /orders, GET /orders/:key,
    GET /query, POST /query, POST /query/csv,
    GET /subscriptions, GET /subscriptions/:id`,
  admin: `
    POST /api/v1/backup, POST /api/v1/backup/page, GET /api/v1/backup/object, GET /api/v1/backup/source,
    POST /api/v1/restore, POST /api/v1/restore/:id/advance, POST /api/v1/restore/:id/records/:index,
    POST /api/v1/deliveries/replay, POST /api/v1/deliveries/:id/replay,
    POST /api/v1/merchants, DELETE /api/v1/merchants/:merchant, POST /api/v1/recipients,
    POST /api/v1/notifications/:id/retry,
    POST /api/v1/orders/refresh, DELETE /api/v1/orders, DELETE /api/v1/orders/:key,
    POST /api/v1/subscriptions, PATCH /api/v1/subscriptions/:id, DELETE /api/v1/subscriptions/:id,
    POST /api/v1/subscriptions/:id/replay, POST /api/v1/subscriptions/:id/rotate-secret,
    POST /api/v1/subscriptions/:id/test,
    GET /api/v1/tokens, POST /api/v1/tokens, DELETE /api/v1/tokens/:id,

    POST /deliveries/replay-all, POST /deliveries/replay-selected, POST /deliveries/:id/register,
    POST /deliveries/:id/replay,
    POST /merchants, POST /merchants/:profile, POST /merchants/:profile/block, POST /merchants/:profile/unblock,
    POST /merchants/:profile/remove,
    POST /notifications/:id/retry,
    POST /orders/:key/erase, POST /orders/:key/refresh,
    POST /query/delete, POST /query/save,
    POST /subscriptions, POST /subscriptions/:id, POST /subscriptions/:id/delete, POST /subscriptions/:id/pause,
    POST /subscriptions/:id/replay, POST /subscriptions/:id/resume, POST /subscriptions/:id/rotate-secret,
    POST /subscriptions/:id/test,
    GET /tokens, POST /tokens, POST /tokens/:id/revoke`,
};

/** By method and path, as in `GET /orders/:key`. */
export const NEEDS: ReadonlyMap<string, Need> = new Map(
  Object.entries(ROUTES).flatMap(([need, routes]) => routes.split(",").map((route) => [route.trim(), need as Need])),
);

const INCLUDES: Record<Scope, Scope[]> = {
  admin: ["admin", "read", "orders", "register"],
  read: ["read", "orders"],
  orders: ["orders"],
  register: ["register"],
};

export function may({ scopes }: Pick<Caller, "scopes">, need: Need): boolean {
  return need === "anyone" || need === "any_token" || scopes.some((scope) => INCLUDES[scope].includes(need));
}

/** Refuses a caller who lacks what the request's route needs. A path with no route is left to its 404. */
export function requireScope(c: Context, caller: Caller): void {
  const routes = matchedRoutes(c).filter(({ method, path }) => method !== "ALL" || NEEDS.has(`ALL ${path}`));
  const route = routes[0] && `${routes[0].method} ${routes[0].path}`;
  if (!route) return;
  const need = NEEDS.get(route);
  if (!need) throw new WaybillError("forbidden", `${route} states no scope, so nobody may use it.`);
  if (may(caller, need)) return;
  throw new WaybillError(
    "forbidden",
    `This needs the scope ${need}, and you have only ${caller.scopes.join(" and ")}.`,
  );
}

/**
 * The reference that a request is held to: its token's buyer, or else the one that it asks for.
 *
 * @throws {WaybillError} `not_found`, if a buyer's token asks for another's.
 */
export function referenceFor({ reference }: Caller, asked: string | undefined): string | undefined {
  if (reference === undefined) return asked;
  if (asked !== undefined && asked !== reference) throw new WaybillError("not_found", "There are no such orders.");
  return reference;
}

export function maySee({ reference }: Caller, order: { reference: string | null }): boolean {
  return reference === undefined || reference === order.reference;
}

/** A webhook URL's query may be a credential, which only an admin sees. */
export function shownTo(caller: Caller, subscription: SubscriptionRecord): SubscriptionRecord {
  return may(caller, "admin") ? subscription : withQueryHidden(subscription);
}
