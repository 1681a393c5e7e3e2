import { type Cell, MAX_QUERY_ROWS } from "@waybill/contracts";
import type { OrderDatabase } from "../bindings.ts";
import { CONNECTIONS } from "../objects/keys.ts";
import { inEach } from "../routing/databases.ts";
import { numberOf } from "../sql/numbered.ts";
import type { Caps, Reader, Row } from "./reader.ts";

/** What one database adds to a result. */
export interface Part {
  database: number;
  rows: Cell[][];
  truncated: boolean;
  rows_read: number;
}

/**
 * Gives each database's rows in turn, under caps that hold for all together. The databases that are asked at once get
 * a share each, so that memory does not grow with their number. One that needs more is asked again, alone.
 */
export async function* gather(databases: OrderDatabase[], read: Reader, caps: Caps): AsyncGenerator<Part> {
  let room = caps;
  for (let start = 0; start < databases.length; start += CONNECTIONS) {
    const wave = databases.slice(start, start + CONNECTIONS);
    const share = {
      rows: Math.min(room.rows, Math.max(Math.floor(caps.rows / wave.length), MAX_QUERY_ROWS)),
      bytes: Math.min(room.bytes, Math.floor(caps.bytes / wave.length)),
    };
    for (const { db, first } of await inEach(wave, async (db) => ({ db, first: await read(db, share) }))) {
      const second = !fits(first.rows, share) && fits(first.rows, room) ? await read(db, room) : undefined;
      const { rows } = second ?? first;
      const kept = within(rows, room);
      const truncated = kept.length < rows.length;
      room = truncated
        ? { rows: 0, bytes: 0 }
        : { rows: room.rows - kept.length, bytes: room.bytes - (kept.at(-1)?.bytes ?? 0) };
      const rows_read = first.rows_read + (second?.rows_read ?? 0);
      yield { database: numberOf(db), rows: kept.map(({ cells }) => cells), truncated, rows_read };
    }
  }
}

const within = (rows: Row[], caps: Caps): Row[] => rows.filter(({ bytes }) => bytes <= caps.bytes).slice(0, caps.rows);

const fits = (rows: Row[], caps: Caps): boolean => within(rows, caps).length === rows.length;
