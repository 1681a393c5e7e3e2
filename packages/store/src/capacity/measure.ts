import { bindingOf, type DatabaseRecord, MAX_DATABASE_BYTES } from "@waybill/contracts";
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { databasesOf, inThoseThatAnswer, mainOf } from "../routing/databases.ts";
import { readOpenDatabases } from "../routing/open.ts";
import { callDatabase } from "../sql/outage.ts";
import { sql } from "../sql/statement.ts";

/** Every database that is open or bound, as it is now. It needs only the main one to answer. */
export async function measureDatabases(bindings: Bindings): Promise<DatabaseRecord[]> {
  const open = await readOpenDatabases(mainOf(bindings));
  const answers = await inThoseThatAnswer(databasesOf(bindings), inspect);
  return Array.from({ length: Math.max(open.length, answers.length) }, (_, number) => {
    const answer = answers[number];
    const seen = answer?.status === "fulfilled" ? answer.value : undefined;
    const record = { number, binding: bindingOf(number), bytes: null, has_room: false };
    if (!answer) return { ...record, state: "unbound" };
    if (number > 0 && !open[number]) return { ...record, state: "unopened" };
    if (!seen) return { ...record, state: "down" };
    if (seen.number !== number) return { ...record, state: "misbound" };
    const has_room = open[number] ? open[number].has_room === 1 : seen.bytes < MAX_DATABASE_BYTES;
    return { ...record, state: "up", bytes: seen.bytes, has_room };
  });
}

async function inspect(db: OrderDatabase): Promise<{ number: number; bytes: number }> {
  const query = sql`SELECT value FROM marks WHERE name = 'number'`;
  const { results, meta } = await callDatabase(db, () => query.prepare(db).all<{ value: number }>());
  return { number: results[0]?.value ?? 0, bytes: meta.size_after };
}
