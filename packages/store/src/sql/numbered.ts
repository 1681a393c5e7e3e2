type Numbered = Pick<D1Database, "prepare" | "batch"> & { number: number };

/** One of several databases knows its number, so that its outages and the ids of its rows can name it. */
export function numbered<Database extends D1Database>(db: Database, number: number): Database {
  const wrapper: Numbered = { number, prepare: (text) => db.prepare(text), batch: (batch) => db.batch(batch) };
  return wrapper as unknown as Database;
}

/** `undefined` for the only database. */
export const numberAmongSeveral = (db: D1Database): number | undefined => (db as Partial<Numbered>).number;

export const numberOf = (db: D1Database): number => numberAmongSeveral(db) ?? 0;
