import * as z from "zod";

/** For line items, and for every other list that the model knows. */
export const MAX_LIST_LENGTH = 10_000;
export const MAX_LEDGER_ENTRIES = 10_000;
/** As JSON, with the ledgers of all its snapshots. It keeps an order well inside a Worker's memory. */
export const MAX_ORDER_CHARACTERS = 6_000_000;
const MAX_ID_LENGTH = 1024;

export const ID_RULE = `must be a whole number, or a string of 1 to ${MAX_ID_LENGTH} characters with no NUL or half of a surrogate pair`;

export function isId(id: unknown): id is string {
  return typeof id === "string" && id !== "" && id.length <= MAX_ID_LENGTH && id.isWellFormed() && !id.includes("\0");
}

const Id = z.string(ID_RULE).refine(isId, ID_RULE);

export const AMOUNT_RULE = "must be a whole number of minor units, such as 1250 for 12.50";

const Amount = z.int(AMOUNT_RULE);
const Quantity = z.number("must be a number");
const Text = z.string("must be a string");

const object = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$loose> =>
  z.looseObject(shape, "must be an object");
const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item, "must be an array");

export const Total = object({ type: Text, amount: Amount, display_text: Text.optional() });
export type Total = z.infer<typeof Total>;

/** A quantity of one line item. It is absent when the merchant named the line without one. */
export const LineReference = object({ id: Id, quantity: Quantity.optional() });
export type LineReference = z.infer<typeof LineReference>;

export const LineItem = object({
  id: Id,
  item: object({
    id: Id.optional(),
    title: Text.optional(),
    price: Amount.optional(),
    image_url: Text.optional(),
  }),
  quantity: object({ original: Quantity.optional(), total: Quantity, fulfilled: Quantity }),
  totals: list(Total),
  status: Text,
  parent_id: Id.optional(),
});
export type LineItem = z.infer<typeof LineItem>;

export const Address = object({
  first_name: Text.optional(),
  last_name: Text.optional(),
  street_address: Text.optional(),
  extended_address: Text.optional(),
  address_locality: Text.optional(),
  address_region: Text.optional(),
  postal_code: Text.optional(),
  address_country: Text.optional(),
  phone_number: Text.optional(),
});
export type Address = z.infer<typeof Address>;

export const Expectation = object({
  id: Id.optional(),
  line_items: list(LineReference),
  method_type: Text.optional(),
  destination: Address.optional(),
  description: Text.optional(),
  fulfillable_on: Text.optional(),
});
export type Expectation = z.infer<typeof Expectation>;

/** `type` is the merchant's own word: `canonicalWord` gives the canonical one. Instants are RFC 3339 in UTC. */
export const FulfillmentEvent = object({
  id: Id,
  type: Text,
  occurred_at: Text.optional(),
  line_items: list(LineReference),
  tracking_number: Text.optional(),
  tracking_url: Text.optional(),
  carrier: Text.optional(),
  description: Text.optional(),
});
export type FulfillmentEvent = z.infer<typeof FulfillmentEvent>;

export const Adjustment = object({
  id: Id,
  type: Text,
  status: Text,
  occurred_at: Text.optional(),
  line_items: list(LineReference).optional(),
  totals: list(Total).optional(),
  description: Text.optional(),
});
export type Adjustment = z.infer<typeof Adjustment>;

/** An order in the shape of UCP 2026-04-08. Unknown fields are kept at every level, and no field is `null`. */
export const Order = object({
  ucp: object({ version: Text }),
  id: Id,
  label: Text.optional(),
  checkout_id: Id.optional(),
  permalink_url: Text.optional(),
  currency: Text.regex(/^[A-Z]{3}$/, "must be a three-letter ISO 4217 code").optional(),
  totals: list(Total),
  line_items: list(LineItem),
  fulfillment: object({ expectations: list(Expectation), events: list(FulfillmentEvent) }),
  adjustments: list(Adjustment),
});
export type Order = z.infer<typeof Order>;
