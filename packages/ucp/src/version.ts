/** The version of UCP that Waybill speaks, and whose shape every order is read into. */
export const UCP_VERSION = "2026-04-08";

export const ORDER_CAPABILITY = "dev.ucp.shopping.order";
