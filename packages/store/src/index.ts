export * from "./bindings.ts";
export * from "./commands.ts";
export * from "./delivery-body.ts";
export * from "./delivery-message.ts";
export * from "./ids.ts";
export * from "./outcomes.ts";
export * from "./search-term.ts";
export * from "./snapshots.ts";
