/** SQL text with its bound values. Values never become text, however fragments are nested. */
export class Sql {
  readonly text: string;
  readonly values: unknown[];

  constructor(text: string, values: unknown[] = []) {
    this.text = text;
    this.values = values;
  }

  prepare(db: D1Database): D1PreparedStatement {
    return db.prepare(this.text).bind(...this.values);
  }

  async all<Row>(db: D1Database): Promise<Row[]> {
    return (await this.prepare(db).all<Row>()).results;
  }

  async first<Row>(db: D1Database): Promise<Row | undefined> {
    return (await this.prepare(db).first<Row>()) ?? undefined;
  }
}

export function sql(texts: TemplateStringsArray, ...parts: Array<Sql | string | number | null>): Sql {
  const fragments = parts.map((part) => (part instanceof Sql ? part : new Sql("?", [part])));
  return new Sql(
    texts.map((text, index) => text + (fragments[index]?.text ?? "")).join(""),
    fragments.flatMap(({ values }) => values),
  );
}

/** Joins the conditions that apply. Write an optional one as `value && sql`…``. */
export function allOf(...conditions: Array<Sql | undefined | false | "">): Sql {
  return conditions.reduce<Sql>((all, condition) => (condition ? sql`${all} AND ${condition}` : all), sql`TRUE`);
}
