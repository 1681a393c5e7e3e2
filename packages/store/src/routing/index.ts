export * from "./databases.ts";
export * from "./meter.ts";
export * from "./open.ts";
