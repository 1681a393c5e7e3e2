import type { Alert } from "../change.ts";

/** The change types that usual orders bring, and when. A merchant's own words make more of the same forms. */
export const CHANGE_TYPES = {
  "order.created": "The order's first snapshot. Its events and adjustments follow, oldest first",
  "order.updated":
    "A newer snapshot differs outside its events and adjustments, as when an estimate or a quantity moves",
  "order.stalled": "An open order has had no change for `WAYBILL_STALL_DAYS`. Once per silence",
  "order.deleted": "Shopify's `orders/delete`. The order is marked, and nothing is removed",
  "fulfillment.processing": "The goods are being prepared",
  "fulfillment.shipped": "A parcel was handed to the carrier",
  "fulfillment.shipped.updated": "A known event was edited, as when its tracking number comes late. Any event can be",
  "fulfillment.carrier_picked_up": "The carrier collected a parcel",
  "fulfillment.confirmed": "The carrier has a parcel in its network",
  "fulfillment.in_transit": "A parcel was scanned on its way",
  "fulfillment.delayed": "A parcel is late",
  "fulfillment.out_for_delivery": "A parcel is on its last leg",
  "fulfillment.failed_attempt": "The carrier could not hand a parcel over",
  "fulfillment.buyer_action_required": "The buyer must act before a parcel can be delivered",
  "fulfillment.ready": "Goods are ready for pickup or local delivery",
  "fulfillment.ready_for_pickup": "A parcel is waiting for the buyer",
  "fulfillment.picked_up": "A parcel was collected, by the buyer or by a courier",
  "fulfillment.delivered": "A parcel was delivered, to the buyer or back to the shop",
  "fulfillment.exception": "The carrier reports a problem",
  "fulfillment.lost": "A parcel was lost",
  "fulfillment.undeliverable": "A parcel cannot be delivered",
  "fulfillment.returning_to_sender": "A parcel is going back to the shop",
  "fulfillment.returned_to_sender": "A parcel went back to the shop",
  "fulfillment.canceled": "A shipment was canceled",
  "adjustment.refund.pending": "A refund was started. Never sent once it has settled",
  "adjustment.refund.completed": "A refund went through",
  "adjustment.refund.failed": "A refund did not go through",
  "adjustment.refund.updated": "A known adjustment was edited, or took a status that it had before. Any adjustment can",
  "adjustment.return.pending": "A return was asked for",
  "adjustment.return.completed": "Goods were returned",
  "adjustment.exchange.completed": "Goods were exchanged for others",
  "adjustment.cancellation.completed": "The order, or part of it, was canceled",
  "adjustment.order_edit.completed": "Goods were added or removed",
  "adjustment.price_adjustment.completed": "The price changed",
  "adjustment.credit.completed": "The buyer was given a credit",
  "adjustment.dispute.pending": "The payment is disputed",
} as const;

export const ALERT_TYPES: Record<Alert["type"], string> = {
  "alert.subscription_disabled": "A subscription was disabled, because its receiver is gone or accepts nothing",
  "alert.subscription_failing": "A subscriber has accepted nothing for two minutes. Once until it recovers",
  "alert.merchant_failing":
    "Half or more of a merchant's latest webhooks were refused or invalid. Once until it recovers",
  "alert.deliveries_failed": "Deliveries used up the queue's retries. They are kept, and tried again",
  "alert.database_down": "One of several databases has not answered for two minutes. Once until it recovers",
  "alert.storage_low":
    "The databases have at most 14 days or a fifth of their room left. Once until there is room again",
};

export type KnownChangeType = keyof typeof CHANGE_TYPES;
