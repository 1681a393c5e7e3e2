import * as z from "zod";
import { SIGNALS } from "./truth/transitions.ts";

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

/** What a buyer would want to hear. */
export const Milestone = z.enum([
  "placed",
  "shipped",
  "out_for_delivery",
  "ready_for_pickup",
  "delivered",
  "problem",
  "estimate_changed",
  "canceled",
  "refunded",
  "refund_failed",
]);
export type Milestone = z.infer<typeof Milestone>;

/** What an event turned out to mean for its parcel, whatever the merchant's word. */
export const Meaning = z.enum([...SIGNALS, "part_delivered", "way_back"]);
export type Meaning = z.infer<typeof Meaning>;

const Unit = z.object({ scale: z.int(), display_text: z.string() });

const Lines = z.array(
  z.object({
    id: z.string(),
    quantity: z.number().optional(),
    measure: Unit.extend({ value: z.number() }).optional().describe("The weight or other measure that was settled."),
  }),
);

export const Item = z.object({
  id: z.string(),
  title: z.string(),
  quantity: z.number().describe("Negative where an adjustment takes units back."),
  quantity_unit: Unit.optional().describe("The quantity counts steps of 10^-scale of this unit."),
  image_url: z.string().optional(),
});
export type Item = z.infer<typeof Item>;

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
  merchant_name: z.string().optional(),
  total: z.int().nullable().optional().describe("In minor units."),
});
export type OrderSummary = z.infer<typeof OrderSummary>;

export const PublishedEvent = z.object({
  id: z.string(),
  type: z.string(),
  meaning: Meaning.optional().describe("Absent for a word that Waybill does not know."),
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
  amount_returned: z
    .int()
    .optional()
    .describe("The minor units that this change says went back to the buyer. No payment is counted by two changes."),
  truncated: PublishedEvent.shape.truncated,
});
export type PublishedAdjustment = z.infer<typeof PublishedAdjustment>;

/**
 * One fact about an order: a row of the feed and the body of a notification. A change keeps the form in which it was
 * recorded, so one from version 0.1.0 has no summary, milestone, items, estimate, merchant's name or total.
 */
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
    superseded: z.boolean().describe("Later news of the same parcel or adjustment was already known."),
    summary: z.string().optional().describe("One true English sentence."),
    milestone: Milestone.nullable().optional(),
    items: z.array(Item).optional().describe("The lines that the change is about, up to 50."),
    estimate: z.string().nullable().optional().describe("The merchant's words on when it arrives."),
    previous_estimate: z.string().optional().describe("Only when those words have changed."),
    test: z.literal(true).optional().describe("The change is a sample, and its order is made up."),
  }),
});
export type Change = z.infer<typeof Change>;

/** One fact about Waybill itself. It is subscribed to and sent like a change, but concerns no order. */
export const Alert = z.object({
  id: z.string(),
  type: z.enum([
    "alert.subscription_disabled",
    "alert.deliveries_failed",
    "alert.subscription_failing",
    "alert.merchant_failing",
    "alert.database_down",
    "alert.storage_low",
  ]),
  timestamp: z.string(),
  data: z.object({
    content: z.string(),
    subscription: z.string().optional(),
    merchant: z.string().optional(),
    deliveries: z.array(z.string()).optional(),
    database: z.int().optional(),
    test: z.literal(true).optional(),
  }),
});
export type Alert = z.infer<typeof Alert>;

export function isAlert(notice: Change | Alert): notice is Alert {
  return !("order" in notice.data);
}
