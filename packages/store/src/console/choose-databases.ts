import type { QueryResult } from "@waybill/contracts";
import { HOMES } from "./homes.ts";
import { QueryRefusal } from "./refusal.ts";

export const readsOrderData = (tables: string[]): boolean => tables.some((table) => HOMES.get(table) === "spread");

/**
 * Which of `count` databases to ask a query that opens these tables.
 *
 * @throws {QueryRefusal} if no choice would give a true answer.
 */
export function chooseDatabases(
  tables: string[],
  count: number,
  named: number | undefined,
): Pick<QueryResult, "databases" | "covers"> {
  if (count === 1) return { databases: [0], covers: "all" };

  const mainOnly = tables.find((table) => HOMES.get(table) === "main");
  if (mainOnly && readsOrderData(tables) && named !== 0) {
    throw new QueryRefusal(
      `The table ${mainOnly} is empty outside database 0, so it cannot be read together with the order data of the ` +
        "others. Query the two apart, or name database 0.",
    );
  }
  if (named !== undefined) return { databases: [named], covers: "one" };

  const unknown = tables.find((table) => !HOMES.has(table));
  if (unknown) throw new QueryRefusal(`Waybill does not know which databases hold ${unknown}. Name the one to ask.`);
  if (!readsOrderData(tables)) return { databases: [0], covers: "all" };
  return { databases: Array.from({ length: count }, (_, number) => number), covers: "each" };
}

/** @throws {QueryRefusal} */
export function checkDatabaseExists(named: number | undefined, count: number): void {
  if (named === undefined || named < count) return;
  const existing = count === 1 ? "The only one is number 0" : `They are numbered 0 to ${count - 1}`;
  throw new QueryRefusal(`There is no database ${named}. ${existing}.`);
}
