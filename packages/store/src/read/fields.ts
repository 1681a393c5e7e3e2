import { formatInstant, merchantFromInput } from "@waybill/ucp";
import * as z from "zod";
import { type Sql, sql } from "./sql.ts";

export const Instant = z.iso.datetime();

export function instantOrNull(time: number | null): string | null {
  return time === null ? null : formatInstant(time);
}

export const OrderLabel = z
  .string()
  .nullable()
  .describe("The order's label, or else its id. Null if it is not stored.");

export function orderLabelOf(key: Sql): Sql {
  return sql`(SELECT coalesce(nullif(trim(label), ''), order_id) FROM orders WHERE key = ${key})`;
}

/** An empty filter is refused: taken as no filter, `?reference=` would show one buyer everybody's orders. */
export const TextFilter = z.string().min(1, "must not be empty").max(1024);

export const MerchantFilter = z
  .string()
  .describe("A profile URL, a bare domain or an alias.")
  .transform((text, context) => {
    const profile = merchantFromInput(text);
    if (profile) return profile;
    context.addIssue({ code: "custom", message: "must be a domain, or a URL that ends in /.well-known/ucp" });
    return z.NEVER;
  });

/** The merchant that a name stands for, as an expression, so that following an alias costs no round trip. */
export function merchantNamed(name: string): Sql {
  return sql`coalesce((SELECT merchant FROM merchant_aliases WHERE alias = ${name}), ${name})`;
}
