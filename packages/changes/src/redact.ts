import { checkoutKeyOf, type Order } from "@waybill/ucp";

const MAX_PRIVATE_VALUES = 50;
const MAX_URL_LENGTH = 2048;
const EMAIL_ADDRESS = /[\w.%+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+/g;
const INTERNATIONAL_PHONE_NUMBER = /\+\d[\d ().-]{6,18}\d/g;
/** These are slow to fail, so they are tried only on text that has an `@` or a `+`. */
const ALWAYS_PRIVATE = [EMAIL_ADDRESS, INTERNATIONAL_PHONE_NUMBER];

/** A very short value, such as a flat number, would match all over the place. */
const isDistinctive = (value: unknown): value is string =>
  typeof value === "string" && value.length >= 6 && value.length <= 200;

/** Keeps an order's private values out of the free text and links that a change repeats. */
export interface Redactor {
  text(text: string, maxLength: number): string;
  /** Drops the query parameters that are private. A link that is too long, or private elsewhere, gives `undefined`. */
  url(url: string | undefined): string | undefined;
}

export function redactorFor(order: Order): Redactor {
  const addresses = order.fulfillment.expectations.flatMap(({ destination }) =>
    destination ? [destination.street_address, destination.extended_address, destination.phone_number] : [],
  );
  const buyerPhone = (order.buyer as { phone_number?: unknown } | undefined)?.phone_number;
  const key = checkoutKeyOf(order.checkout_id);
  const values = [...new Set([key, buyerPhone, ...addresses])].filter(isDistinctive).slice(0, MAX_PRIVATE_VALUES);
  const literals = values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const ownValues = literals.length > 0 ? [new RegExp(literals.join("|"), "gi")] : [];

  const hide = (text: string): string =>
    (/[@+]/.test(text) ? [...ownValues, ...ALWAYS_PRIVATE] : ownValues).reduce(
      (rest, pattern) => rest.replace(pattern, "[redacted]"),
      text,
    );
  const isPrivate = (text: string): boolean => text === key || hide(text) !== text;

  return {
    // Hide before cutting, so that no private value is cut in two and half of it kept.
    text: (text, maxLength) => clip(hide(text.slice(0, maxLength * 2)), maxLength),
    url(text) {
      if (text === undefined || text.length > MAX_URL_LENGTH) return undefined;
      if (!/[?#]/.test(text) || !URL.canParse(text)) return isPrivate(text) ? undefined : text;
      const url = new URL(text);
      const names = [...url.searchParams].filter(([, value]) => isPrivate(value)).map(([name]) => name);
      for (const name of names) url.searchParams.delete(name);
      if (isPrivate(url.pathname + url.hash)) return undefined;
      return names.length > 0 ? url.href : text;
    },
  };
}

export function clip(text: string, maxLength: number): string {
  return (text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text).toWellFormed();
}

/** A line break would let a merchant start a header or forge a line, and a direction mark would reorder ours. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ");
}
