// What an edit of a merchant means for one database's orders.
import type { OrderDatabase } from "../bindings.ts";
import { READERS_DONE_MS } from "../objects/trash.ts";
import { listOf, type Sql, sql } from "../sql/statement.ts";
import { type Step, transact } from "../sql/transaction.ts";
import { requeueByOutcome } from "./deliveries/replays.ts";
import { pollOpenOrders } from "./lookups.ts";

export interface MerchantEdits {
  /** Names whose held deliveries may now have another outcome. */
  released?: string[];
  polled?: string[];
  /** Names that are no merchant any more. */
  gone?: string[];
}

export function followMerchants({ released = [], polled = [], gone = [] }: MerchantEdits, now: number): Step {
  return [
    released.length > 0 && requeueByOutcome("held", released, now),
    polled.length > 0 && pollOpenOrders(polled, now),
    gone.length > 0 && [
      sql`DELETE FROM lookups WHERE merchant IN ${listOf(gone)}`,
      sql`DELETE FROM deviations WHERE merchant IN ${listOf(gone)}`,
    ],
  ];
}

/** What must not exist under a name that is to stop being a merchant's own. */
export type NameTie = "orders" | "registrations";

export function tieOf(name: Sql, ties: NameTie[]): Sql {
  return sql`CASE
    WHEN EXISTS (SELECT 1 FROM orders WHERE merchant = ${name}) THEN 'orders'
    WHEN ${ties.includes("registrations")} AND EXISTS (SELECT 1 FROM registrations WHERE merchant = ${name}) THEN 'registrations'
  END`;
}

const marksOf = (names: string[]): Sql => listOf(names.map((name) => `reserved:${name}`));

/**
 * Keeps orders and registrations from being stored under these names, and says what already is. No transaction spans
 * databases, so this is how the main one can rely on the answer while it makes an alias or removes a merchant.
 */
export async function reserveNames(
  db: OrderDatabase,
  names: string[],
  ties: NameTie[],
  now: number,
): Promise<{ name: string; tie: NameTie } | undefined> {
  const [, tied] = await transact(db, [
    sql`INSERT OR REPLACE INTO marks (name, value) SELECT value, ${now + READERS_DONE_MS} FROM ${marksOf(names)}`,
    sql`SELECT * FROM (SELECT value AS name, ${tieOf(sql`listed.value`, ties)} AS tie FROM ${listOf(names)} listed) WHERE tie IS NOT NULL`,
  ]);
  return tied?.rows[0] as { name: string; tie: NameTie } | undefined;
}

export async function releaseNames(db: OrderDatabase, names: string[]): Promise<void> {
  await sql`DELETE FROM marks WHERE name IN ${marksOf(names)}`.run(db);
}

export const isAnyReserved = (names: string[], now: number): Sql =>
  sql`EXISTS (SELECT 1 FROM ${marksOf(names)} listed CROSS JOIN marks ON name = listed.value WHERE marks.value > ${now})`;
