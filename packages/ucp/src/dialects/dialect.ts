import type { Fields } from "../read/fields.ts";

/** One way of writing an order that is not the shape of UCP 2026-04-08. */
export interface Dialect {
  name: string;
  recognises(order: Fields): boolean;
  /** Rewrites the order into that shape, in place. Defaults and spellings are seen to afterwards. */
  translate(order: Fields, askedFor: string | undefined): void;
}
