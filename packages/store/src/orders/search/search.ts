// Ids, labels, references and tracking numbers are in `order_terms`. An entry there for anything else would cost billed
// rows for every order, so keys and checkouts go through other indexes, and addresses and titles are scanned for.
import type { OrderDatabase, Storage } from "../../bindings.ts";
import { allOf, listOf, type Sql, sql } from "../../sql/statement.ts";
import { type Filters, LISTED_COLUMNS, type ListedRow, passes } from "../listed.ts";
import { searchTerm } from "../search-term.ts";
import { TERMS_OF_ORDER } from "../terms.ts";
import { ordersNamed } from "./named.ts";
import { NEWEST, scanStretch } from "./scans.ts";

/** After which term and key a search resumes, and in which stretch of its scan. */
export interface SearchPlace {
  term: string;
  key: string;
  below: number | undefined;
  from: number | undefined;
}

export interface Search {
  text: string;
  filters: Filters;
  limit: number;
  /** The most that one page scans. */
  stretches: number;
  /** Another database has the whole term, so it is no prefix here either. */
  isWholeElsewhere: boolean;
}

interface Match {
  row: ListedRow;
  place: SearchPlace;
}

const MIN_PREFIX_LENGTH = 3;
const LAST_CHARACTER = "\u{10FFFF}";

/**
 * One database's next matches: more than `limit` if it has that many. They are fewer, or even none, and there is still
 * a `next`, when the scan has further to go.
 */
export async function searchOrders(
  storage: Storage,
  { text, filters, limit, stretches, isWholeElsewhere }: Search,
  start: SearchPlace,
): Promise<{ matches: Match[]; next: SearchPlace | undefined }> {
  const term = searchTerm(text);
  const named = await ordersNamed(storage.DB, text, filters.merchant);
  const matches: Match[] = [];
  let place: SearchPlace | undefined = start;

  for (let count = 0; place && matches.length <= limit && count < stretches; count++) {
    const below: number = place.below ?? NEWEST;
    const { keys, from, hasMore } = await scanStretch(storage, text, filters.reference, { below, from: place.from });
    // What the indexes find comes with the first stretch, and with no other.
    const isFirst = below === NEWEST;
    const others = isFirst ? [...new Set([...named, ...keys])] : keys.filter((key) => !named.includes(key));
    const rows = await readMatches(storage.DB, {
      term,
      filters,
      others,
      isFirst,
      isWholeElsewhere,
      after: place,
      limit: limit + 1,
    });
    matches.push(...rows.map(({ term, ...row }) => ({ row, place: { term, key: row.key, below, from } })));
    place = hasMore ? { term: "", key: "", below: from, from: undefined } : undefined;
  }
  return { matches, next: place };
}

interface Wanted extends Pick<Search, "filters" | "limit" | "isWholeElsewhere"> {
  term: string;
  /** The keys of orders that match in another way. They are sorted as if they had the whole term. */
  others: string[];
  isFirst: boolean;
  after: SearchPlace;
}

async function readMatches(db: OrderDatabase, wanted: Wanted): Promise<Array<ListedRow & { term: string }>> {
  const { term, filters, others, isFirst, after, limit } = wanted;
  if (!isFirst && others.length === 0) return [];
  const [fromTerm, fromKey] = after.term.startsWith(term) ? [after.term, after.key] : [term, ""];
  const [passing, keys] = [passes(filters), listOf(others)];
  const lastTerm = wanted.isWholeElsewhere ? term : lastTermOf(term, passing);
  const isNew = sql`NOT EXISTS (SELECT 1 FROM ${TERMS_OF_ORDER} own WHERE own.term BETWEEN ${term} AND ${lastTerm})`;
  return sql`
    SELECT * FROM (
      SELECT ${LISTED_COLUMNS}, found.term FROM order_terms found CROSS JOIN orders ON key = found.order_key
      WHERE (found.term, found.order_key) > (${fromTerm}, ${fromKey}) AND found.term <= ${lastTerm}
        AND NOT EXISTS (SELECT 1 FROM ${TERMS_OF_ORDER} earlier WHERE earlier.term >= ${term} AND earlier.term < found.term)
        AND found.order_key NOT IN ${keys} AND ${passing}
      ORDER BY found.term, found.order_key LIMIT ${isFirst ? limit : 0}
    )
    UNION ALL
    SELECT ${LISTED_COLUMNS}, ${term} FROM ${keys} other CROSS JOIN orders ON key = other.value
    WHERE ${allOf(sql`(${term}, other.value) > (${fromTerm}, ${fromKey})`, passing, !isFirst && isNew)}
    ORDER BY term, key LIMIT ${limit}`.all(db);
}

const isWhole = (term: string, passing: Sql): Sql =>
  sql`EXISTS (SELECT 1 FROM order_terms CROSS JOIN orders ON key = order_key WHERE term = ${term} AND ${passing})`;

export async function hasWholeTerm(
  db: OrderDatabase,
  { text, filters }: Pick<Search, "text" | "filters">,
): Promise<boolean> {
  return (await sql`SELECT 1 WHERE ${isWhole(searchTerm(text), passes(filters))}`.first(db)) !== undefined;
}

/** Whole terms win. Only when no order has the term is it taken as a prefix, so "1042" does not also find 10420. */
function lastTermOf(term: string, passing: Sql): Sql {
  return sql`iif(${isWhole(term, passing)}, ${term}, ${term.length >= MIN_PREFIX_LENGTH ? term + LAST_CHARACTER : term})`;
}
