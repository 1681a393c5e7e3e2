import type { OrderDatabase } from "../bindings.ts";
import { sql } from "../sql/statement.ts";

/** The right to go on with a chore. One queue message carries it, and it can be followed once. */
export interface Link {
  chore: string;
  link: string;
}

/** For the local runner as it starts, when no turn is running: it need not wait out a lease that a crash left. */
export const CLEAR_CHAINS = "DELETE FROM chains";

export async function readLiveChains(db: OrderDatabase, now: number): Promise<string[]> {
  const chains = await sql`SELECT chore FROM chains WHERE leased_until > ${now}`.all<Link>(db);
  return chains.map(({ chore }) => chore);
}

/** Gives false if the chore already has a live chain. */
export async function startChain(db: OrderDatabase, first: Link, now: number, until: number): Promise<boolean> {
  const started = await sql`
    INSERT INTO chains (chore, link, leased_until) VALUES (${first.chore}, ${first.link}, ${until})
    ON CONFLICT DO UPDATE SET link = excluded.link, leased_until = excluded.leased_until WHERE leased_until <= ${now}
  `.run(db);
  return started > 0;
}

/** Replaces `link` with the next. Gives false if it has been followed or replaced already. */
export async function followLink(db: OrderDatabase, link: string, next: Link, until: number): Promise<boolean> {
  const followed = await sql`
    UPDATE chains SET link = ${next.link}, leased_until = ${until} WHERE chore = ${next.chore} AND link = ${link}
  `.run(db);
  return followed > 0;
}

export async function endChain(db: OrderDatabase, { chore, link }: Link): Promise<void> {
  await sql`DELETE FROM chains WHERE chore = ${chore} AND link = ${link}`.run(db);
}
