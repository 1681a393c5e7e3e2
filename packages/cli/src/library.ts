/** The root of the published package. Each of the four is also importable by itself, as `waybill/signatures` is. */
export * from "@waybill/changes";
export * from "@waybill/merchant-client";
export * from "@waybill/signatures";
export * from "@waybill/ucp";
