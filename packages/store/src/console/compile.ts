import { ask } from "./ask.ts";
import { checkProgram, type Program, SINGLE_STATEMENT, zeros } from "./check-program.ts";
import { type CheckedText, checkText } from "./check-text.ts";

/** Tables of the console's own that a statement can read: more of the `WITH` clause, with parameters from `?2` on. */
export interface Prelude {
  text: string;
  parameters: number;
}

/** A statement that both guards have passed. */
export interface Query extends CheckedText, Program {
  prelude: Prelude;
  /** As a subquery has them, in which SQLite renames a second `id` to `id:1`. */
  names: string[];
}

/**
 * Every database has the same schema, so one can compile a query for all.
 *
 * @throws {QueryRefusal}
 */
export async function compile(
  db: D1Database,
  text: string,
  prelude: Prelude = { text: "", parameters: 0 },
): Promise<Query> {
  const checked = checkText(text);
  const whole = `${prelude.text} SELECT * FROM (${checked.statement}\n) LIMIT ?1`;
  const parameters = 1 + prelude.parameters;
  const program = await checkProgram(db, whole, parameters);
  const noRows = db.prepare(`${SINGLE_STATEMENT} ${whole}`).bind(...zeros(parameters));
  const [names] = await ask(db, "compiling", () => noRows.raw({ columnNames: true }));
  return { ...checked, ...program, prelude, names };
}

/** The names that the query gave its columns, repeated ones included. */
export function columnsOf({ names }: Query): string[] {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  return names.map((name) => {
    const original = name.replace(/:\d+$/, "");
    return taken.has(original.toLowerCase()) ? original : name;
  });
}
