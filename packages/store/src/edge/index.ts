// The edge imports this entry and not the package's main one, whose schemas would bring zod into its bundle.
export type { Storage } from "../bindings.ts";
export { type DeliveryMessage, type Envelope, MAX_BODY_BYTES, packDelivery } from "../delivery-message.ts";
export { hashOf, newId } from "../ids.ts";
export * from "./refusals.ts";
export * from "./senders.ts";
