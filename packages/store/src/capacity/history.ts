// The sizes of the past day are one mark in the main database, which is rewritten every three hours.
import type { DatabaseRecord } from "@waybill/contracts";
import type { MainDatabase } from "../bindings.ts";
import { setMark } from "../orders/marks.ts";
import { LAST_RESTORE } from "../sql/restoring.ts";
import { sql } from "../sql/statement.ts";
import type { Growth } from "./forecast.ts";

const INTERVAL_MS = 3 * 3_600_000;
const SAMPLES_A_DAY = 8;

interface Sample extends Growth {
  at: number;
  /** A restore changes the sizes by what is no growth, so samples from before it do not count. */
  restore: string | null;
}

export interface History {
  /** Oldest first. */
  earlier: Sample[];
  /** Absent while a database cannot be measured. */
  latest: Sample | undefined;
}

export async function readHistory(db: MainDatabase, databases: DatabaseRecord[], now: number): Promise<History> {
  const row = await sql`
    SELECT (SELECT value FROM marks WHERE name = 'sizes') AS samples, ${LAST_RESTORE} AS restore
  `.first<{ samples: string | null; restore: string | null }>(db);
  const restore = row?.restore ?? null;
  const earlier = (JSON.parse(row?.samples ?? "[]") as Sample[]).filter((sample) => sample.restore === restore);
  const sizes = databases.filter(({ state }) => state !== "unopened").map(({ bytes }) => bytes ?? Number.NaN);
  const all = sizes.reduce((sum, bytes) => sum + bytes, 0);
  return { earlier, latest: Number.isNaN(all) ? undefined : { at: now, restore, all, main: sizes[0] ?? 0 } };
}

export function growthIn({ earlier: [first], latest }: History): Growth | undefined {
  if (!first || !latest || latest.at - first.at < INTERVAL_MS) return undefined;
  const days = (latest.at - first.at) / (INTERVAL_MS * SAMPLES_A_DAY);
  return { all: (latest.all - first.all) / days, main: (latest.main - first.main) / days };
}

export async function saveSampleIfDue(db: MainDatabase, { earlier, latest }: History): Promise<void> {
  if (!latest || latest.at - (earlier.at(-1)?.at ?? 0) < INTERVAL_MS) return;
  await setMark("sizes", JSON.stringify([...earlier, latest].slice(-SAMPLES_A_DAY - 1))).run(db);
}
