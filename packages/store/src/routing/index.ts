export * from "./admission.ts";
export * from "./copies.ts";
export * from "./databases.ts";
export * from "./directory.ts";
export * from "./meter.ts";
export * from "./open.ts";
export * from "./room.ts";
