import { createLogger } from "@waybill/runtime";
import type { ConsumerService, Storage } from "@waybill/store";

export interface Env extends Storage {
  CONSUMER: ConsumerService;
}

export type Role = "admin" | "reader";

export interface App {
  Bindings: Env;
}

export interface Visitor {
  role: Role;
  via: "token" | "access";
  email?: string | undefined;
}

export interface Pages extends App {
  Variables: {
    visitor?: Visitor;
    csrfToken?: string;
    /** A posted form's fields, trimmed. Blank ones are left out. */
    form: Record<string, string | undefined>;
  };
}

export const log = createLogger("dashboard");
