import { type Cell, MAX_QUERY_ROWS, type QueryResult } from "@waybill/contracts";
import type { OrderDatabase } from "../bindings.ts";
import { columnsOf, type Query } from "./compile.ts";
import { gather } from "./gather.ts";
import { type Caps, readerOf } from "./reader.ts";

const SHOWN: Caps = { rows: MAX_QUERY_ROWS, bytes: 4_000_000 };

export type Rows = Pick<QueryResult, "columns" | "rows" | "truncated" | "rows_read">;

/** A query's rows as its author gets them. Those of several databases follow each other, and each says whose it is. */
export async function showRows(
  compiler: OrderDatabase,
  databases: OrderDatabase[],
  query: Query,
  values?: string[],
): Promise<Rows> {
  const read = await readerOf(compiler, query);
  const ifSeveral = <Value>(value: Value): Value[] => (databases.length > 1 ? [value] : []);
  const shown: Rows = {
    columns: [...columnsOf(query), ...ifSeveral("database")],
    rows: [],
    truncated: false,
    rows_read: 0,
  };
  for await (const part of gather(databases, (db, caps) => read(db, caps, values), SHOWN)) {
    shown.rows.push(...part.rows.map((row) => [...row.map(withoutCheckoutKeys), ...ifSeveral(part.database)]));
    shown.truncated ||= part.truncated;
    shown.rows_read += part.rows_read;
  }
  return shown;
}

const CHECKOUT_KEY = /((?:[?&]|\\u003f|\\u0026)key(?:=|\\u003d))[^&#"'\s\\]+/gi;

/** Keeps receipts' keys out of exports. It is no barrier: whoever can query can also read a delivery's body. */
function withoutCheckoutKeys(cell: Cell): Cell {
  return typeof cell === "string" ? cell.replace(CHECKOUT_KEY, "$1hidden") : cell;
}
