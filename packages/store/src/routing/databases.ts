import { bindingOf } from "@waybill/contracts";
import pLimit from "p-limit";
import type { Bindings, MainDatabase, OrderDatabase, Storage } from "../bindings.ts";
import { CONNECTIONS } from "../objects/keys.ts";
import { numbered, numberOf } from "../sql/numbered.ts";
import { DatabaseOutage } from "../sql/outage.ts";

const bound = (bindings: Bindings, number: number): OrderDatabase | undefined =>
  Reflect.get(bindings, bindingOf(number));

export const hasSeveral = (bindings: Bindings): boolean => bound(bindings, 1) !== undefined;

/** The databases that this Worker is bound to, by number. One beyond a missing binding does not count. */
export function databasesOf(bindings: Bindings): OrderDatabase[] {
  let count = 1;
  while (bound(bindings, count)) count += 1;
  return Array.from({ length: count }, (_, number) => databaseAt(bindings, number));
}

/** @throws {DatabaseOutage} naming the binding, if this Worker lacks it. */
export function databaseAt(bindings: Bindings, number: number): OrderDatabase {
  const db = bound(bindings, number);
  if (!db) throw missingBinding(number);
  return hasSeveral(bindings) ? numbered(db, number) : db;
}

export const mainOf = (bindings: Bindings): MainDatabase => databaseAt(bindings, 0) as MainDatabase;

export const missingBinding = (number: number): DatabaseOutage =>
  new DatabaseOutage("unbound", `the binding ${bindingOf(number)} is missing`, number);

export const storageOf = ({ OBJECTS }: Storage, DB: OrderDatabase): Storage => ({ DB, OBJECTS });

/** Works in a few databases at a time, and gives each one's result or error, in their order. */
export function inThoseThatAnswer<Result>(
  databases: readonly OrderDatabase[],
  work: (db: OrderDatabase) => Promise<Result>,
): Promise<Array<PromiseSettledResult<Result>>> {
  const limit = pLimit(CONNECTIONS);
  return Promise.allSettled(databases.map((db) => limit(work, db)));
}

/** For work that needs them all: if one fails, so does the whole, though only once the others have finished. */
export async function inEach<Result>(
  databases: readonly OrderDatabase[],
  work: (db: OrderDatabase) => Promise<Result>,
): Promise<Result[]> {
  return (await inThoseThatAnswer(databases, work)).map((answer) => {
    if (answer.status === "rejected") throw answer.reason;
    return answer.value;
  });
}

export const inEvery = <Result>(bindings: Bindings, work: (db: OrderDatabase) => Promise<Result>): Promise<Result[]> =>
  inEach(databasesOf(bindings), work);

/** Hands each database the items that are its own. One that has none is left alone. */
export function inGroups<Item, Result>(
  bindings: Bindings,
  items: Item[],
  databaseOf: (item: Item) => number,
  work: (db: OrderDatabase, own: Item[]) => Promise<Result>,
): Promise<Result[]> {
  const groups = Map.groupBy(items, databaseOf);
  const databases = [...groups.keys()].map((number) => databaseAt(bindings, number));
  return inEach(databases, (db) => work(db, groups.get(numberOf(db)) ?? []));
}

/** For what one database at most has. Another's failure matters only if none that answers has it. */
export async function findInAny<Found>(
  bindings: Bindings,
  find: (db: OrderDatabase) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const answers = await inThoseThatAnswer(databasesOf(bindings), find);
  const [found] = answers.flatMap((answer) => (answer.status === "fulfilled" ? (answer.value ?? []) : []));
  const failure = answers.find((answer) => answer.status === "rejected");
  if (found === undefined && failure) throw failure.reason;
  return found;
}
