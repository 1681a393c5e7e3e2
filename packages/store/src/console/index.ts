export { QueryRefusal } from "./refusal.ts";
export * from "./run-query.ts";
