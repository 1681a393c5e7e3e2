import { type DatabaseRecord, formatBytes, MAX_DATABASE_BYTES, problemOf } from "@waybill/contracts";
import { type Connection, createApi } from "../api/connection.ts";
import { type Check, fail, pass, warn } from "../terminal/checks.ts";

export async function checkStorage(dashboard: Connection): Promise<Check[]> {
  const { data, room_bytes, is_low, summary } = await createApi(dashboard).capacity();
  return [...data.map(checkDatabase), (is_low || room_bytes === null ? warn : pass)("Storage", summary)];
}

function checkDatabase(database: DatabaseRecord): Check {
  const { number, state, bytes, has_room } = database;
  const title = `Database ${number}`;
  if (bytes === null) return (state === "unopened" ? warn : fail)(title, problemOf(database) ?? state);
  const fullness = `${formatBytes(bytes)} of 10 GB (${Math.floor((100 * bytes) / MAX_DATABASE_BYTES)}%)`;
  return pass(title, has_room ? fullness : `${fullness}, which is all that it is filled to`);
}
