import { createLogger } from "@waybill/runtime";
import type { ConsumerService, Storage } from "@waybill/store";

export interface Env extends Storage {
  CONSUMER: ConsumerService;
}

export type Role = "admin" | "reader";

export interface App {
  Bindings: Env;
}

export const log = createLogger("dashboard");
