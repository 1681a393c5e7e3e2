import type { OrderDatabase } from "../bindings.ts";
import { inEach } from "../routing/databases.ts";
import { numberOf } from "../sql/numbered.ts";

export type From<Row> = Row & { database: number };

export interface Merging<Row> {
  limit: number;
  /** One database's next rows, in the list's order. */
  read(db: OrderDatabase, number: number): Promise<Row[]>;
  /** Negative if `a` comes first. Two rows that give zero are one, which is kept once. */
  compare(a: From<Row>, b: From<Row>): number;
}

/**
 * The first `limit` rows of several databases' lists. Each database's rows keep their order whatever `compare` says, so
 * a page never passes over one. Lists are merged as they arrive, so memory does not grow with their number.
 */
export async function readMerged<Row>(
  databases: readonly OrderDatabase[],
  { limit, read, compare }: Merging<Row>,
): Promise<Array<From<Row>>> {
  let merged: Array<From<Row>> = [];
  await inEach(databases, async (db) => {
    const database = numberOf(db);
    const rows = (await read(db, database)).map((row) => ({ ...row, database }));
    merged = mergeTwo(merged, rows, compare, limit);
  });
  return merged;
}

function mergeTwo<Row>(left: Row[], right: Row[], compare: (a: Row, b: Row) => number, limit: number): Row[] {
  const merged: Row[] = [];
  let [l, r] = [0, 0];
  while (merged.length < limit && l < left.length && r < right.length) {
    const order = compare(left[l] as Row, right[r] as Row);
    merged.push((order <= 0 ? left[l] : right[r]) as Row);
    if (order <= 0) l += 1;
    if (order >= 0) r += 1;
  }
  return [...merged, ...left.slice(l), ...right.slice(r)].slice(0, limit);
}

/** As SQLite sorts text that is ASCII. */
export const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** For a cursor: the position of the last row that was taken from each database, by number. 0 stands for none yet. */
export function positionsAfter(before: number[], taken: Array<From<{ position: number }>>): [number, ...number[]] {
  const positions = [...before];
  for (const { database, position } of taken) positions[database] = position;
  const [first = 0, ...rest] = Array.from(positions, (position) => position ?? 0);
  return [first, ...rest];
}
