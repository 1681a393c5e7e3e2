import { createLogger, type Logger } from "@waybill/runtime";
import type { DeliveryMessage, Storage } from "@waybill/store/edge";

export interface Env extends Storage {
  DELIVERIES: Queue<DeliveryMessage>;
}

/** Milliseconds since 1970. */
export type Clock = () => number;

/** Keeps work going after the response has gone, or the sender has hung up. */
export type Background = Pick<ExecutionContext, "waitUntil">;

export const log: Logger = createLogger("edge");
