import type { DeliveryMessage } from "@waybill/contracts";
import { createLogger, type Logger, type Settings } from "@waybill/runtime";
import type { Bindings } from "@waybill/store/edge";

export interface Env extends Bindings {
  DELIVERIES: Queue<DeliveryMessage>;
}

/** Milliseconds since 1970. */
export type Clock = () => number;

/** Keeps work going after the response has gone, or the sender has hung up. */
export type Background = Pick<ExecutionContext, "waitUntil">;

/** What a request lends to the caches and budgets, which outlive it. */
export interface Access {
  db: Env["DB"];
  settings: Settings;
  background: Background;
}

export const log: Logger = createLogger("edge");
