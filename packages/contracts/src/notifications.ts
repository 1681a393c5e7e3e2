import { formatInstant } from "@waybill/ucp";
import * as z from "zod";
import { Instant, OrderLabel } from "./fields.ts";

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

export const AttemptRecord = z
  .object({
    at: Instant,
    ok: z.boolean(),
    status: z.int().nullable(),
    duration_ms: z.number(),
    response: z.string().describe("The start of the response, or what went wrong."),
  })
  .meta({ id: "Attempt" });
export type AttemptRecord = z.infer<typeof AttemptRecord>;

export const NotificationRecord = z
  .object({
    id: z.string(),
    subscription: z.string(),
    change_id: z.string().describe("Also the `webhook-id` header."),
    type: z.string(),
    order_key: z.string().nullable().describe("Null for an alert."),
    order_label: OrderLabel,
    sequence: z.int(),
    state: z.enum(NOTIFICATION_STATES),
    attempts: z.array(AttemptRecord),
    next_attempt_at: Instant.nullable(),
    created_at: Instant,
  })
  .meta({ id: "Notification" });
export type NotificationRecord = z.infer<typeof NotificationRecord>;

export function toAttemptRecord(attempt: Attempt): AttemptRecord {
  return { ...attempt, at: formatInstant(attempt.at) };
}

/** A message on a notification queue. It starts a sender, and holds no work: the outbox is the truth. */
export interface WakeUpCall {
  format: 1;
  /** Without one, a sender is woken for each subscription that has something due in any database. */
  subscription?: string;
  /** Whose outbox to send from. The main database's, unless given. */
  database?: number;
  /** The sender joins others, and need not look at how many more are wanted. */
  helper?: boolean;
}

export interface NotificationCommands {
  retryNotification(id: string): Promise<void>;
}
