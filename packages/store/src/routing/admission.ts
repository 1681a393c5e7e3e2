import { bindingOf } from "@waybill/contracts";
import type { Bindings, Era, OrderDatabase } from "../bindings.ts";
import { markOrZero } from "../orders/marks.ts";
import { numberOf } from "../sql/numbered.ts";
import { raiseIf, unlessRestoring } from "../sql/restoring.ts";
import { type Sql, sql } from "../sql/statement.ts";
import { databasesOf } from "./databases.ts";

/**
 * The first step of a transaction that must not run in the wrong place or at the wrong time. It fails with an outage
 * during a restore, in a database that is not the one its binding should be, and in a Worker that lacks a binding.
 * That last also stops an invocation from before a growth, which would put a new order in the main database unasked.
 */
export const admission = (bindings: Bindings, db: OrderDatabase): Sql => sql`SELECT ${isRefused(bindings, db)}`;

/** `admission` as a condition, to spare a statement. It never holds: it fails the statement instead. */
export function isRefused(bindings: Bindings, db: OrderDatabase): Sql {
  const [number, count] = [numberOf(db), databasesOf(bindings).length];
  const isAnother = sql`${markOrZero("number")} <> ${number}`;
  const isShort = sql`(SELECT max(number) FROM databases) >= ${count}`;
  return sql`json_array(
    ${raiseIfRestored(bindings.era)},
    ${raiseIfBinding(number, "is to another database", isAnother)},
    ${raiseIfBinding(count, "is missing", isShort)}
  ) IS NULL`;
}

/** The message is joined for the reason that `sql/rows.ts` gives. */
export function raiseIfBinding(number: number, fault: string, condition: Sql): Sql {
  return raiseIf(condition, ["the binding", bindingOf(number), fault].join(" "));
}

/** A restore stops all but itself, and for good whoever took a route from the directory before it had finished. */
function raiseIfRestored({ routedAfter, restoring }: Era = {}): Sql {
  const own = restoring ?? routedAfter;
  if (own === undefined) return unlessRestoring(null);
  const hasLater = sql`EXISTS (SELECT 1 FROM marks WHERE name IN ('restore', 'restored') AND value ->> 'id' > ${own})`;
  const unlessOvertaken = raiseIf(hasLater, "a restore is under way, or has come between");
  return restoring ? unlessOvertaken : unlessRestoring(unlessOvertaken);
}

/** Throws the outage that `admission` would. */
export async function requireAdmission(bindings: Bindings, db: OrderDatabase): Promise<void> {
  await admission(bindings, db).first(db);
}
