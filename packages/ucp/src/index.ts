export * from "./checkout-id.ts";
export * from "./display.ts";
export * from "./instant.ts";
export * from "./merchant.ts";
export * from "./order.ts";
export * from "./version.ts";
export * from "./warning.ts";
export * from "./words.ts";
