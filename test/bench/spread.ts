// New orders go to the first few databases that have room, so it takes months to fill sixteen. This skips the months.

export const MANY_DATABASES = 16;

/** Sends new orders to one database. Without a number, every database has room again. */
export async function leaveRoomIn(main: D1Database, number?: number): Promise<void> {
  await main
    .prepare("UPDATE databases SET has_room = number = coalesce(?, number)")
    .bind(number ?? null)
    .run();
}

/** What a query that gives one number gives in each database. */
export function numbersIn(databases: D1Database[], query: string): Promise<number[]> {
  return Promise.all(databases.map(async (db) => (await db.prepare(query).raw<[number]>())[0]?.[0] ?? 0));
}

export async function requireEvenSpread(databases: D1Database[]): Promise<void> {
  const counts = await numbersIn(databases, "SELECT count(*) FROM orders");
  if (Math.max(...counts) - Math.min(...counts) > 1) throw new Error(`The orders are not spread evenly: ${counts}`);
}
