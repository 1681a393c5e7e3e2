import type { OrderState } from "@waybill/changes";
import type { DeliveryMessage } from "@waybill/contracts";
import type { DeliveryKeys, Known, OrderHeader, OrderRow } from "@waybill/store";
import type { OrderReading } from "@waybill/ucp";

/**
 * Why deliveries are being recorded. `first` and `failed` pass over any that D1 already has; `failed` records the
 * others without applying them; `replay` decides again.
 */
export type Mode = "first" | "replay" | "failed";

/** A delivery whose body has been read. */
export interface Body {
  message: DeliveryMessage;
  /** Absent if the body is no longer in R2. */
  reading: OrderReading | undefined;
  keys: DeliveryKeys;
  /** Its signer is an alias, and the order or its checkout was erased under that name. */
  wasErasedAsSigned?: boolean;
}

/** One delivery, with all that is needed to decide it. */
export interface Delivery extends Body {
  known: Known;
}

export interface StoredOrder {
  row: OrderRow;
  state: OrderState;
}

/** An order as D1 has it, or as earlier deliveries of the same group have left it. */
export interface CurrentOrder {
  header: OrderHeader;
  state: OrderState;
}
