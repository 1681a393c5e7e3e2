import { bindingOf } from "@waybill/contracts";
import pLimit from "p-limit";
import type { Bindings, OrderDatabase, Storage } from "../bindings.ts";
import { CONNECTIONS } from "../objects/keys.ts";
import { numberAmongSeveral, numbered } from "../sql/numbered.ts";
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

export const missingBinding = (number: number): DatabaseOutage =>
  new DatabaseOutage("unbound", `the binding ${bindingOf(number)} is missing`, number);

export const storageOf = ({ OBJECTS }: Storage, DB: OrderDatabase): Storage => ({ DB, OBJECTS }) as Storage;

/** Works in a few databases at a time, and gives the results in their order. If one fails, so does the whole. */
export async function inEach<Result>(
  databases: readonly OrderDatabase[],
  work: (db: OrderDatabase) => Promise<Result>,
): Promise<Result[]> {
  // Nothing is left running behind a failure, so the caller can try again at once.
  const settled = await Promise.allSettled(databases.map(pLimited(work)));
  return settled.map((each) => {
    if (each.status === "rejected") throw each.reason;
    return each.value;
  });
}

export const inEvery = <Result>(bindings: Bindings, work: (db: OrderDatabase) => Promise<Result>): Promise<Result[]> =>
  inEach(databasesOf(bindings), work);

/** As `inEach`, for work that can do without a database: one that fails or hangs gives its error, and no result. */
export function inThoseThatAnswer<Result>(
  databases: readonly OrderDatabase[],
  work: (db: OrderDatabase) => Promise<Result>,
): Promise<Array<PromiseSettledResult<Result>>> {
  return Promise.allSettled(databases.map(pLimited((db) => unlessHanging(db, work(db)))));
}

function pLimited<Result>(work: (db: OrderDatabase) => Promise<Result>): typeof work {
  const limit = pLimit(CONNECTIONS);
  return (db) => limit(work, db);
}

/** D1 itself gives up only after 30 s. */
const PATIENCE_MS = 10_000;

/** Stops waiting for one of several databases, so that the others need not. The work may still take effect. */
export async function unlessHanging<Result>(db: OrderDatabase, work: Promise<Result>): Promise<Result> {
  const number = numberAmongSeveral(db);
  if (number === undefined) return work;
  const hanging = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => hanging.reject(new DatabaseOutage("overloaded", `no answer within ${PATIENCE_MS / 1000} s`, number)),
    PATIENCE_MS,
  );
  try {
    return await Promise.race([work, hanging.promise]);
  } finally {
    clearTimeout(timer);
  }
}
