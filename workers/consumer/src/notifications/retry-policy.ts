import type { Attempt } from "@waybill/store";

const SLOW_MS = 2000;
const MAX_RETRY_AFTER_MS = 24 * 3_600_000;
const JITTER = 0.2;

export const isSlow = (attempt: Attempt): boolean => attempt.duration_ms > SLOW_MS;

/** The subscriber says that it has gone for good. */
export const isGone = (attempt: Attempt): boolean => attempt.status === 410;

export interface Failure {
  /** Seconds before each retry. */
  schedule: readonly number[];
  /** How many times the notification had failed before this. */
  failures: number;
  retryAfterMs: number | undefined;
  /** From 0 up to 1. */
  random: number;
}

/** How long to wait before the next try, or `undefined` when the schedule is used up. Jitter only ever adds. */
export function retryDelayMs({ schedule, failures, retryAfterMs = 0, random }: Failure): number | undefined {
  const seconds = schedule[failures];
  if (seconds === undefined) return undefined;
  return Math.ceil(Math.max(seconds * 1000 * (1 + JITTER * random), Math.min(retryAfterMs, MAX_RETRY_AFTER_MS)));
}
