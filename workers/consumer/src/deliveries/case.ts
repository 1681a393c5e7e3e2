import type { OrderState } from "@waybill/changes";
import type { DeliveryMessage, OrderHeader, Precedent, Probe } from "@waybill/store";
import type { OrderReading } from "@waybill/ucp";

/**
 * Why deliveries are being processed. `first` and `failed` pass over any that D1 already has; `failed` records the
 * others without applying them; `replay` decides again.
 */
export type Mode = "first" | "replay" | "failed";

/** A message with its body read. The reading is absent if the body is no longer in R2. */
export interface Arrival {
  message: DeliveryMessage;
  reading: OrderReading | undefined;
}

/** One delivery with all that is known about it. */
export interface Case extends Arrival {
  probe: Probe;
  precedent: Precedent;
}

/** An order as D1 has it, or as earlier deliveries of the same batch have left it. */
export interface CurrentOrder {
  header: OrderHeader;
  state: OrderState;
}
