import { bindingOf } from "@waybill/contracts";
import type { Bindings } from "../bindings.ts";
import { databasesOf } from "./databases.ts";

/** D1 allows an invocation 1,000 queries. Work stops at this many, which leaves enough to finish what it has begun. */
const STATEMENT_BUDGET = 750;

export interface Metered {
  bindings: Bindings;
  hasBudget(): boolean;
}

/**
 * Counts one invocation's statements, in all databases together. Those inside a batch count singly, the cautious
 * reading of the limit.
 */
export function meter(bindings: Bindings): Metered {
  let statements = 0;
  const counting = (db: D1Database): Pick<D1Database, "prepare" | "batch"> => ({
    prepare(sql) {
      statements += 1;
      return db.prepare(sql);
    },
    batch: (batch) => db.batch(batch),
  });
  const databases = Object.fromEntries(databasesOf(bindings).map((db, number) => [bindingOf(number), counting(db)]));
  return {
    bindings: { ...databases, OBJECTS: bindings.OBJECTS, era: {} } as Bindings,
    hasBudget: () => statements < STATEMENT_BUDGET,
  };
}
