// With several databases, a sender takes its seat here as well as in its own outbox, so that a subscription's
// concurrency and rate limit are counted once. A database that finds no seat stands in line for the next.
import type { ControlDatabase } from "../bindings.ts";
import type { Lease } from "../orders/outbox/lanes.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { rowsOf, transact } from "../sql/transaction.ts";

const takenSeats = (subscription: string, now: number): Sql =>
  sql`(SELECT seat FROM seats WHERE subscription_id = ${subscription} AND leased_until > ${now})`;

const joinLine = (subscription: string, database: number, now: number, condition: Sql = sql`TRUE`): Sql =>
  sql`INSERT OR IGNORE INTO seat_requests SELECT ${subscription}, ${database}, ${now} WHERE ${condition}`;

/** Takes the lowest of these seats that is free. If none is, the database joins the line. */
export async function takeSeat(
  db: ControlDatabase,
  { subscription, id, until }: Lease,
  { seats, database }: { seats: number[]; database: number },
  now: number,
): Promise<number | undefined> {
  const hasNone = sql`NOT EXISTS (SELECT 1 FROM seats WHERE subscription_id = ${subscription} AND lease = ${id})`;
  const [taken] = await transact(db, [
    sql`
      INSERT OR REPLACE INTO seats (subscription_id, seat, lease, leased_until)
      SELECT ${subscription}, value, ${id}, ${until} FROM ${listOf(seats)}
      WHERE value NOT IN ${takenSeats(subscription, now)} ORDER BY value LIMIT 1
      RETURNING seat`,
    joinLine(subscription, database, now, hasNone),
  ]);
  return rowsOf<{ seat: number }>(taken)[0]?.seat;
}

/** How many seats are taken. The database joins the line if that is more than `fewEnough`. */
export async function countSeats(
  db: ControlDatabase,
  subscription: string,
  { fewEnough, database }: { fewEnough: number; database: number },
  now: number,
): Promise<number> {
  const count = sql`(SELECT count(*) FROM ${takenSeats(subscription, now)})`;
  const [, counted] = await transact(db, [
    joinLine(subscription, database, now, sql`${count} > ${fewEnough}`),
    sql`SELECT ${count} AS taken`,
  ]);
  return rowsOf<{ taken: number }>(counted)[0]?.taken ?? 0;
}

/** Frees a seat, and takes the first database out of the line. One that has `more` to send joins it at the back. */
export async function leaveSeat(
  db: ControlDatabase,
  { subscription, id }: Lease,
  more: number | undefined,
  now: number,
): Promise<number | undefined> {
  const first = sql`(
    SELECT database FROM seat_requests WHERE subscription_id = ${subscription} ORDER BY requested_at LIMIT 1
  )`;
  const [, , next] = await transact(db, [
    sql`DELETE FROM seats WHERE subscription_id = ${subscription} AND lease = ${id}`,
    more !== undefined && joinLine(subscription, more, now + 1, sql`EXISTS ${first}`),
    sql`DELETE FROM seat_requests WHERE subscription_id = ${subscription} AND database = ${first} RETURNING database`,
  ]);
  return rowsOf<{ database: number }>(next)[0]?.database ?? more;
}

export const deleteSeats = (subscription: string): Sql[] => [
  sql`DELETE FROM seats WHERE subscription_id = ${subscription}`,
  sql`DELETE FROM seat_requests WHERE subscription_id = ${subscription}`,
];
