import * as z from "zod";

export const OrderStatus = z.enum([
  "processing",
  "partially_shipped",
  "shipped",
  "out_for_delivery",
  "ready_for_pickup",
  "delivered",
  "exception",
  "canceled",
  "refunded",
]);
export type OrderStatus = z.infer<typeof OrderStatus>;

const Lines = z.array(z.object({ id: z.string(), quantity: z.number().optional() }));

/** The order as it stood once the snapshot that brought this change was applied. */
export const OrderSummary = z.object({
  key: z.string(),
  id: z.string(),
  merchant: z.string(),
  label: z.string().nullable(),
  status: OrderStatus,
  currency: z.string().nullable(),
  permalink_url: z.string().nullable(),
  reference: z.string().nullable(),
});
export type OrderSummary = z.infer<typeof OrderSummary>;

export const PublishedEvent = z.object({
  id: z.string(),
  type: z.string(),
  occurred_at: z.string().optional(),
  tracking_number: z.string().optional(),
  tracking_url: z.string().optional(),
  carrier: z.string().optional(),
  description: z.string().optional(),
  line_items: Lines,
  truncated: z.literal(true).optional().describe("The lists were cut to fit. The order record has them whole."),
});
export type PublishedEvent = z.infer<typeof PublishedEvent>;

export const PublishedAdjustment = z.object({
  id: z.string(),
  type: z.string(),
  status: z.string(),
  occurred_at: z.string().optional(),
  description: z.string().optional(),
  line_items: Lines.optional(),
  totals: z.array(z.object({ type: z.string(), amount: z.int(), display_text: z.string().optional() })).optional(),
  truncated: PublishedEvent.shape.truncated,
});
export type PublishedAdjustment = z.infer<typeof PublishedAdjustment>;

/** One fact about an order: a row of the feed and the body of a notification. */
export const Change = z.object({
  id: z.string(),
  type: z.string(),
  timestamp: z.string(),
  data: z.object({
    sequence: z.int().describe("Counts the order's changes from 1."),
    order: OrderSummary,
    event: PublishedEvent.optional(),
    adjustment: PublishedAdjustment.optional(),
    changed: z.array(z.string()).optional().describe("On order.updated: the parts that differ."),
    superseded: z.boolean().describe("A later event for the same shipment was already known."),
  }),
});
export type Change = z.infer<typeof Change>;

/** One fact about Waybill itself. It is subscribed to and sent like a change, but concerns no order. */
export const Alert = z.object({
  id: z.string(),
  type: z.enum(["alert.subscription_disabled", "alert.deliveries_failed"]),
  timestamp: z.string(),
  data: z.object({
    content: z.string(),
    subscription: z.string().optional(),
    deliveries: z.array(z.string()).optional(),
  }),
});
export type Alert = z.infer<typeof Alert>;

export function isAlert(notice: Change | Alert): notice is Alert {
  return !("order" in notice.data);
}
