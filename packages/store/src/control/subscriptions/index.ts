export { endHold } from "./health.ts";
export * from "./list.ts";
export * from "./rows.ts";
export { withholdStoredQueries, withQueryHidden } from "./urls.ts";
