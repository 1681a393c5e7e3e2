declare const control: unique symbol;
declare const orders: unique symbol;

/** Holds what there is one of: merchants, subscriptions, secrets, refusals, alerts and the directory. */
export type ControlDatabase = D1Database & { readonly [control]: true };

/**
 * Holds what belongs to an order: its deliveries, snapshot, registrations, changes and outbox. Its statements can also
 * read the merchants and subscriptions, of which it has copies.
 */
export type OrderDatabase = D1Database & { readonly [orders]: true };

/** Database 0, which is both. */
export type MainDatabase = ControlDatabase & OrderDatabase;

/** One order database, and the bucket that all of them share. */
export interface Storage {
  DB: OrderDatabase;
  OBJECTS: R2Bucket;
}

/** Everything that Waybill stores: the main database, the bucket, and any `DB_1`, `DB_2`… A Worker's `env` is one. */
export interface Bindings extends Storage {
  DB: MainDatabase;
  /** Only an invocation's own bindings have one. */
  era?: Era;
}

/** Where one invocation stands among the restores, whose ids sort by time. `admission` goes by it. */
export interface Era {
  /** The latest that had finished when it first read the directory, or "". A later one may have moved any order. */
  routedAfter?: string;
  /** The one that it is working for. */
  restoring?: string;
}

/** One order database, with the others within reach. */
export interface Scope extends Storage {
  bindings: Bindings;
}
