// `order_terms` leads from a term to its orders. The way back is the list in `orders.terms`, since that row is written
// anyway. A term that the list lacks is `unlisted`, and costs an index entry: one that version 0.1 or a later
// registration added, or one for which the list had no room.
import type { Order } from "@waybill/ucp";
import { withRows } from "../sql/rows.ts";
import { type Sql, sql } from "../sql/statement.ts";
import { searchTerm } from "./search-term.ts";

const MAX_LISTED = 20;

export interface Term {
  term: string;
  order_key: string;
  unlisted: number;
}

interface Searchable {
  order: Order;
  reference: string | null;
}

function textsOf({ order, reference }: Searchable): Set<string | null | undefined> {
  const trackingNumbers = order.fulfillment.events.map((event) => event.tracking_number);
  // People know gid://shopify/Order/1042 by its last part.
  const lastPart = order.id.slice(order.id.lastIndexOf("/") + 1);
  return new Set([order.id, lastPart, order.label, reference, ...trackingNumbers]);
}

export function termsGained(after: Searchable, before: Searchable | undefined): string[] {
  const known = before && textsOf(before);
  const texts = [...textsOf(after)].filter((text) => !known?.has(text));
  return [...new Set(texts.map((text) => searchTerm(text ?? "")))].filter(Boolean);
}

/** An order's column `terms` once it has these too, and their rows. */
export function addTerms(
  order_key: string,
  terms: string | null,
  gained: string[],
): { terms: string | null; added: Term[] } {
  if (gained.length === 0) return { terms, added: [] };
  const listed = [...new Set<string>([...JSON.parse(terms ?? "[]"), ...gained])].slice(0, MAX_LISTED);
  const added = gained.map((term) => ({ term, order_key, unlisted: Number(!listed.includes(term)) }));
  return { terms: JSON.stringify(listed), added };
}

export function insertTerms(terms: Term[]): Sql[] {
  return withRows(
    terms,
    ["term", "order_key", "unlisted"],
    (added) => sql`
      INSERT OR IGNORE INTO order_terms (term, order_key, unlisted) SELECT term, order_key, unlisted FROM ${added}`,
  );
}

/** Every `term` of a row of `orders`. */
export const TERMS_OF_ORDER = sql`(
  SELECT value AS term FROM json_each(orders.terms)
  UNION ALL SELECT term FROM order_terms WHERE order_key = orders.key AND unlisted
)`;

/** It reads the orders' rows. */
export function deleteTermsOf(orderKeys: Sql): Sql[] {
  return [
    sql`
      DELETE FROM order_terms WHERE (term, order_key) IN (
        SELECT listed.value, o.key FROM orders o, json_each(o.terms) listed WHERE o.key IN ${orderKeys}
      )`,
    sql`DELETE FROM order_terms WHERE order_key IN ${orderKeys} AND unlisted`,
  ];
}
