export const DELIVERY_OUTCOMES = [
  "applied",
  "unchanged",
  "stale",
  "duplicate",
  "held",
  "invalid",
  "failed",
  "erased",
] as const;
export type DeliveryOutcome = (typeof DELIVERY_OUTCOMES)[number];

/** `skipped` is for Slack and email, which say nothing about a superseded change or to an unknown buyer. */
export const NOTIFICATION_STATES = ["pending", "delivered", "failed", "skipped"] as const;
export type NotificationState = (typeof NOTIFICATION_STATES)[number];

/** One try at sending a notification. */
export interface Attempt {
  at: number;
  ok: boolean;
  /** The HTTP status, on channels that have one and when an answer came. */
  status: number | null;
  duration_ms: number;
  /** The start of the response, or what went wrong. */
  response: string;
}
