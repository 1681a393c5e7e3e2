import type { ConsumerService, Scope } from "@waybill/contracts";
import { createLogger } from "@waybill/runtime";
import type { Bindings } from "@waybill/store";

export interface Env extends Bindings {
  CONSUMER: ConsumerService;
}

/** Who is asking, as the audit trail names them. */
export interface Caller {
  /** A named token's id, the name of the setting that holds the token, or `access`. */
  id: string;
  name: string;
  scopes: Scope[];
  /** The one buyer whose orders they may see. */
  reference?: string | undefined;
}

export interface App {
  Bindings: Env;
  Variables: { caller: Caller };
}

/** What of a request is needed to act in its caller's name. */
export interface Asker {
  env: Env;
  var: { caller: Caller };
}

export interface Pages extends App {
  Variables: {
    /** Set on every page but those for signing in and for errors. */
    caller: Caller;
    csrfToken?: string;
    /** A posted form's fields, trimmed. Blank ones are left out. */
    form: Record<string, string | undefined>;
  };
}

export const log = createLogger("dashboard");
