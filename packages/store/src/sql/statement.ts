import { callDatabase } from "./outage.ts";

/**
 * The one way to write SQL: a whole statement in a tagged template, with its values where they are used.
 *
 * @example
 * const order = await sql`SELECT status FROM orders WHERE key = ${key}`.first<{ status: string }>(db);
 * await transact(db, [sql`DELETE FROM lookups WHERE order_key IN ${listOf(keys)}`, setMark("objects_checked", last)]);
 */
export function sql(texts: TemplateStringsArray, ...holes: Array<Sql | Value>): Sql {
  const parts: Part[] = [];
  for (const [index, text] of texts.entries()) {
    parts.push(text);
    if (index === holes.length) break;
    const hole = holes[index] as Sql | Value;
    if (hole instanceof Sql) parts.push(...hole.parts);
    else parts.push({ value: hole });
  }
  return new Sql(parts);
}

/** D1 binds a boolean as 0 or 1, and every number as a REAL, which a column of integers converts and `/` does not. */
export type Value = string | number | boolean | null;

type Part = string | { value: Value };

/** SQL text with its values. A value never becomes text, however deeply it is nested. */
export class Sql {
  readonly parts: readonly Part[];

  constructor(parts: readonly Part[]) {
    this.parts = parts;
  }

  /** An expression that appears several times, such as a long list, sends its values once. */
  prepare(db: D1Database): D1PreparedStatement {
    const bound: Array<{ value: Value }> = [];
    const numberOf = (part: { value: Value }): number => bound.indexOf(part) + 1 || bound.push(part);
    const text = this.parts.map((part) => (typeof part === "string" ? part : `?${numberOf(part)}`)).join("");
    return db.prepare(text).bind(...bound.map(({ value }) => value));
  }

  async all<Row>(db: D1Database): Promise<Row[]> {
    return (await callDatabase(db, () => this.prepare(db).all<Row>())).results;
  }

  async first<Row>(db: D1Database): Promise<Row | undefined> {
    return (await callDatabase(db, () => this.prepare(db).first<Row>())) ?? undefined;
  }

  /** Gives the number of rows changed. */
  async run(db: D1Database): Promise<number> {
    return (await callDatabase(db, () => this.prepare(db).run())).meta.changes;
  }
}

/** A list for use after `IN`. It is one parameter whatever its length, where D1 allows a statement 100. */
export function listOf(values: readonly Value[]): Sql {
  return sql`(SELECT value FROM json_each(${JSON.stringify(values)}))`;
}

/** Joins the conditions that apply. Write an optional one as `value && sql`…``. */
export function allOf(...conditions: Array<Sql | undefined | false | "">): Sql {
  return conditions.reduce<Sql>((all, condition) => (condition ? sql`${all} AND ${condition}` : all), sql`TRUE`);
}

/** `a = 1, b = 2` for the columns that are not `undefined`, or `undefined` if none is. The names are the code's own. */
export function assignmentsOf(columns: Record<string, Sql | Value | undefined>): Sql | undefined {
  const [first, ...rest] = Object.entries(columns).flatMap(([name, value]) =>
    value === undefined ? [] : [sql`${new Sql([name])} = ${value}`],
  );
  return first && rest.reduce((all, next) => sql`${all}, ${next}`, first);
}
