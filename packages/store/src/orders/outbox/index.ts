export type { AttemptOutcome } from "./attempts.ts";
export { type DueTimes, isSending, readDueTimes, readWorkload, type Workload } from "./due.ts";
export * from "./exchange.ts";
export { shrinkOutboxStep } from "./expiry.ts";
export type { Lane, Lease, PendingNotification, Retry } from "./lanes.ts";
export * from "./list.ts";
export * from "./resend.ts";
export * from "./sent.ts";
export { UNADDRESSED } from "./unaddressed.ts";
