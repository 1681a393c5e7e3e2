// `orders.snapshot` is `{packed:"…","line_items":[…]}`: the whole order deflated, and beside it what the view
// `order_items` reads. The bare key is JSON5. SQLite reads that, while version 0.1, which stored the plain order here,
// fails on it instead of taking it for one.
import type { Order } from "@waybill/ucp";
import { deflate, inflateText } from "../compression/deflate.ts";
import { BODY_DICTIONARY } from "../compression/dictionaries.ts";
import { sql } from "../sql/statement.ts";

const START = '{packed:"';

const encoder = new TextEncoder();

/** `json` is that of the order. */
export function packSnapshot(order: Order, json: string): string {
  const lines = order.line_items.map(({ id, item: { title, price }, quantity: { total, fulfilled } }) => ({
    id,
    item: { title, price },
    quantity: { total, fulfilled },
  }));
  const packed = deflate(encoder.encode(json), BODY_DICTIONARY).toBase64();
  return [START, packed, '","line_items":', JSON.stringify(lines), "}"].join("");
}

/** As much of `orders.snapshot` as `unpackSnapshot` needs. Without the titles it is ASCII, which D1 moves faster. */
export const SNAPSHOT_TO_UNPACK = sql`iif(snapshot GLOB '{packed:*', substr(snapshot, 1, instr(snapshot, '",')), snapshot)`;

export function unpackSnapshot(stored: string): Order {
  if (!stored.startsWith(START)) return JSON.parse(stored);
  const packed = Uint8Array.fromBase64(stored.slice(START.length, stored.indexOf('"', START.length)));
  return JSON.parse(inflateText(packed, BODY_DICTIONARY));
}
