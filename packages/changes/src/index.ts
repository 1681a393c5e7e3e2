export * from "./apply-snapshot.ts";
export * from "./change.ts";
export * from "./describe.ts";
export { eventIdentity, timeOf } from "./ledger.ts";
export { senderTimeOf, type TimeClaims, type Timing, type Verdict } from "./ordering.ts";
export * from "./publish.ts";
export { clip } from "./redact.ts";
export { followShipments, type Shipments } from "./shipments.ts";
export * from "./status.ts";
