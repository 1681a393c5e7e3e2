// Every database is searched at once, and a page takes their matches one database after another. So at most one is left
// in the middle of its matches, and a cursor needs only one number for each of the others.
import type { Bindings, OrderDatabase } from "../../bindings.ts";
import { inEach, storageOf } from "../../routing/databases.ts";
import { numberOf } from "../../sql/numbered.ts";
import type { ListedRow } from "../listed.ts";
import { hasWholeTerm, type Search, type SearchPlace, searchOrders } from "./search.ts";

/** The database that was left in the middle; its term, key and `from`; and then each database's `below`. */
export type SearchCursor = [database: number, term: string, key: string, ...ends: number[]];

/** In a cursor, for an end of a stretch that is not known yet, and for a database that has no more. */
const [OPEN, DONE] = [0, -1];

const MAX_STRETCHES = 5;
/** A stretch costs up to four queries, of the thousand that a request may make. */
const STRETCHES_IN_ALL = 100;

export async function searchDatabases(
  bindings: Bindings,
  databases: OrderDatabase[],
  search: Pick<Search, "text" | "filters" | "limit">,
  after: SearchCursor | undefined,
): Promise<{ rows: ListedRow[]; next: SearchCursor | undefined }> {
  const places = new Map(databases.map((db) => [numberOf(db), placeIn(after, numberOf(db))]));
  const unfinished = databases.filter((db) => places.get(numberOf(db)));
  const stretches = Math.max(1, Math.min(MAX_STRETCHES, Math.floor(STRETCHES_IN_ALL / unfinished.length)));
  const isWholeElsewhere =
    databases.length > 1 && (await inEach(databases, (db) => hasWholeTerm(db, search))).includes(true);
  const found = await inEach(unfinished, async (db) => {
    const start = places.get(numberOf(db)) as SearchPlace;
    const page = await searchOrders(storageOf(bindings, db), { ...search, stretches, isWholeElsewhere }, start);
    return { ...page, database: numberOf(db) };
  });

  const rows: ListedRow[] = [];
  let middle = after?.[0] ?? 0;
  // The one that was left in the middle goes first, so that it is finished before another can be left there.
  for (const { database, matches, next } of found.toSorted(
    (a, b) => Number(b.database === middle) - Number(a.database === middle),
  )) {
    const taken = matches.slice(0, search.limit - rows.length);
    rows.push(...taken.map(({ row }) => row));
    const last = taken.at(-1);
    if (taken.length === matches.length) places.set(database, next);
    else if (last) {
      places.set(database, last.place);
      middle = database;
    }
  }
  return { rows, next: cursorOf(places, middle) };
}

function placeIn(cursor: SearchCursor | undefined, database: number): SearchPlace | undefined {
  const [middle, term = "", key = "", from, ...ends] = cursor ?? [];
  if (ends[database] === DONE) return undefined;
  const below = ends[database] || undefined;
  return database === middle
    ? { term, key, below, from: from === undefined || from === DONE ? undefined : from }
    : { term: "", key: "", below, from: undefined };
}

function cursorOf(places: Map<number, SearchPlace | undefined>, middle: number): SearchCursor | undefined {
  if (![...places.values()].some(Boolean)) return undefined;
  const { term = "", key = "", from = DONE } = places.get(middle) ?? {};
  const ends = Array.from({ length: Math.max(...places.keys()) + 1 }, (_, database) => {
    const place = places.get(database);
    return place ? (place.below ?? OPEN) : DONE;
  });
  return [middle, term, key, from, ...ends];
}
