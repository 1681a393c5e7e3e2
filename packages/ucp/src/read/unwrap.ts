import { parseInstant } from "../instant.ts";
import { isObject, type JsonObject } from "../json-object.ts";
import { Unreadable, type Warn } from "./findings.ts";

export interface Unwrapped {
  order: JsonObject;
  /** Where the order is in the body. */
  path: string;
  eventId: string | undefined;
  createdAt: number | undefined;
}

const ORDER_PARTS = ["line_items", "totals", "fulfillment", "adjustments"];

const isOrderLike = (value: unknown): value is JsonObject =>
  isObject(value) && ORDER_PARTS.some((part) => part in value);

/** Finds the order in a body, and separates it from the fields that describe only this one message. */
export function unwrap(body: unknown, warn: Warn): Unwrapped {
  if (!isObject(body)) throw new Unreadable("$", "must be a JSON object holding one order");
  const places: Array<[string, unknown]> = [
    ["$.order", body.order],
    ["$", body],
    ["$.data.order", isObject(body.data) ? body.data.order : undefined],
    ["$.data", body.data],
  ];
  const [path, found] = places.find(([, value]) => isOrderLike(value)) ?? [];
  if (!path || !isObject(found)) throw new Unreadable("$", `is not an order: it has none of ${ORDER_PARTS.join(", ")}`);

  const { event_id = body.event_id, created_time = body.created_time, ...order } = found;
  if (found !== body) {
    warn(
      "order_in_envelope",
      `The order is wrapped in an envelope, at ${path}. UCP sends the order itself as the body.`,
    );
    order.id ??= body.order_id;
    order.checkout_id ??= body.checkout_id;
    order.ucp ??= body.ucp;
  }
  return {
    order,
    path,
    eventId: isScalar(event_id) ? String(event_id) : undefined,
    createdAt: isScalar(created_time) ? parseInstant(created_time) : undefined,
  };
}

function isScalar(value: unknown): value is string | number {
  return (typeof value === "string" && value !== "") || typeof value === "number";
}
