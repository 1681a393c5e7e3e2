export { type Effects, registrationIdOf } from "./apply.ts";
export { FIRST_LOOKUP_MS, scheduleAwaitedStep } from "./awaited.ts";
export * from "./expiry.ts";
export * from "./forget.ts";
export * from "./list.ts";
export * from "./match.ts";
export * from "./save.ts";
export * from "./shared.ts";
