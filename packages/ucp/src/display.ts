import { isObject } from "./json-object.ts";
import type { LineItem } from "./order.ts";

/**
 * ISO 4217 minor units where they are not two. `Intl` knows cash rounding instead, which differs for HUF and others.
 */
const EXPONENTS: ReadonlyArray<[exponent: number, codes: string]> = [
  [0, "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"],
  [3, "BHD IQD JOD KWD LYD OMR TND"],
  [4, "CLF UYW"],
];

export function currencyExponent(currency: string): number {
  return EXPONENTS.find(([, codes]) => codes.includes(currency))?.[0] ?? 2;
}

/**
 * An amount of minor units for people to read. Without a currency the exponent is unknown, and the text says so.
 *
 * @example formatMoney(1250, "KWD"); // "KWD 1.250"
 */
export function formatMoney(amount: number, currency: string | null | undefined, locale = "en-US"): string {
  if (!currency) return `${amount} (minor units, currency not given)`;
  const digits = currencyExponent(currency);
  const options = { currency, minimumFractionDigits: digits, maximumFractionDigits: digits };
  return new Intl.NumberFormat(locale, { style: "currency", ...options }).format(shiftPoint(amount, digits));
}

/** A quantity of a line for people to read. With a `quantity_unit`, 1500 at scale 3 is "1.5 kg". */
export function formatQuantity(quantity: number, item: LineItem["item"] | undefined, locale = "en-US"): string {
  const { scale = 0, display_text: name } = unitOf(item?.quantity_unit) ?? {};
  const number = new Intl.NumberFormat(locale, { maximumFractionDigits: 20 }).format(shiftPoint(quantity, scale));
  return name ? `${number} ${name}` : number;
}

/** The scale and name of a `quantity_unit` or a `measure`. One step is 10^-scale of the unit. */
export function unitOf(value: unknown): { scale: number; display_text: string } | undefined {
  if (!isObject(value)) return undefined;
  const scale = Number.isInteger(value.scale) ? Math.min(Math.max(Number(value.scale), 0), 15) : 0;
  const name = [value.display_text, value.unit].find((text) => typeof text === "string") ?? "";
  return { scale, display_text: name.slice(0, 40).toWellFormed() };
}

/** Decimal text is formatted exactly, where a division would round a large amount. */
function shiftPoint(value: number, digits: number): Intl.StringNumericLiteral {
  return `${value}E-${digits}` as Intl.StringNumericLiteral;
}

/** A merchant's link if it is http(s), and `undefined` otherwise. */
export function webLink(text: string | null | undefined): string | undefined {
  const href = text ? URL.parse(text)?.href : undefined;
  return href && /^https?:/.test(href) ? href : undefined;
}
