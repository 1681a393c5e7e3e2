export * from "./bodies.ts";
export * from "./dead-letters.ts";
export { CONNECTIONS } from "./keys.ts";
export * from "./orphans.ts";
export * from "./snapshots.ts";
export * from "./trash.ts";
