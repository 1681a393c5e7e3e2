import * as z from "zod";
import { Identifier, Instant, Merchant, Reference } from "./fields.ts";

const Locale = z.string().refine((tag) => {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}, "must be a language tag such as en-GB");

const TimeZone = z.string().refine((timeZone) => {
  try {
    // An offset would be wrong for half of the year.
    return /^[a-z]/i.test(new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone);
  } catch {
    return false;
  }
}, "must be an IANA time zone such as Europe/Berlin");

export const BuyerInput = z.object({
  email: z.email().max(254).nullish().describe("Null takes the address away."),
  locale: Locale.nullish(),
  time_zone: TimeZone.nullish(),
});

/** Only a checkout's ids are read from it. The rest, payment data included, is dropped here. */
const Checkout = z.object({ id: Identifier, order: z.object({ id: Identifier }).nullish() });

export const RegistrationInput = z.strictObject({
  merchant: Merchant,
  order_id: Identifier.nullish(),
  checkout_id: Identifier.nullish(),
  checkout: z
    .union([Checkout, z.object({ structuredContent: Checkout }).transform((result) => result.structuredContent)])
    .nullish()
    .describe("A checkout as Checkout MCP returns it."),
  reference: Reference.nullish(),
  buyer: BuyerInput.nullish().describe("Null takes the address, the locale and the time zone away."),
});
export type RegistrationInput = z.infer<typeof RegistrationInput>;

export const RegistrationRecord = z
  .object({
    id: z.string(),
    merchant: z.string(),
    order_id: z.string().nullable(),
    checkout_id: z.string().nullable().describe("Without its key parameter."),
    reference: z.string().nullable(),
    buyer: z
      .object({ email: z.string().nullable(), locale: z.string().nullable(), time_zone: z.string().nullable() })
      .nullable(),
    created_at: Instant,
    updated_at: Instant,
  })
  .meta({ id: "Registration" });
export type RegistrationRecord = z.infer<typeof RegistrationRecord>;

export const Registered = RegistrationRecord.extend({
  released: z.int().describe("Held deliveries that it released."),
});

export interface RegistrationCommands {
  /** `database` is the one that has the registration. Version 0.1 does not say, and may answer during a deploy. */
  register(input: RegistrationInput): Promise<{ id: string; database?: number; released: number }>;
}
