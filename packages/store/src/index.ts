export * from "./bindings.ts";
export * from "./commands.ts";
export * from "./console/index.ts";
export * from "./deliveries/dead-letters.ts";
export { type DecidedDelivery, hasObjectToErase } from "./deliveries/delivery-rows.ts";
export { type BatchContext, type Precedent, type Probe, readBatch } from "./deliveries/read-batch.ts";
export * from "./deliveries/replays.ts";
export * from "./deliveries/write-batch.ts";
export * from "./delivery-body.ts";
export * from "./delivery-message.ts";
export * from "./ids.ts";
export * from "./local.ts";
export * from "./merchants.ts";
export * from "./orders/erasure.ts";
export type { OrderHeader, OrderRow, OrderWrite } from "./orders/order-rows.ts";
export { type Registration, readOrderWithBuyer, registrationIdOf, saveRegistration } from "./orders/registrations.ts";
export * from "./orders/stalls.ts";
export {
  type Claim,
  claimLanes,
  type DueTimes,
  type Lane,
  type PendingNotification,
  RATE_WINDOW_MS,
  readDueTimes,
  type Tier,
} from "./outbox/lanes.ts";
export type { RecordedChange } from "./outbox/record-changes.ts";
export * from "./outbox/resend.ts";
export * from "./outbox/settle-lanes.ts";
export {
  deleteSubscriptionStep,
  insertSubscription,
  patchSubscription,
  readSubscriptionRow,
  type SubscriptionRow,
} from "./outbox/subscriptions.ts";
export * from "./outcomes.ts";
export * from "./read/index.ts";
export * from "./save-merchant.ts";
export * from "./search-term.ts";
export { rotateSealedSecret, type SealedSecrets } from "./secrets.ts";
export * from "./snapshots.ts";
export * from "./sql/meter.ts";
export { ConflictError, isReachable } from "./sql/transaction.ts";
export * from "./upkeep/lookups.ts";
export * from "./upkeep/retention.ts";
export { emptyTrashStep } from "./upkeep/trash.ts";
