export { HOMES, type Home } from "./homes.ts";
export { QueryRefusal } from "./refusal.ts";
export * from "./run-query.ts";
export * from "./saved-queries.ts";
export * from "./schema.ts";
export * from "./starters.ts";
