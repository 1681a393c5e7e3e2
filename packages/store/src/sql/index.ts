export * from "./local-runner.ts";
export { numberOf } from "./numbered.ts";
export { DatabaseOutage, type OutageKind } from "./outage.ts";
export { ConflictError } from "./transaction.ts";
