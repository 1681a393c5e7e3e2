import type { QueryResult } from "@waybill/contracts";
import { stringify } from "csv-stringify/browser/esm/sync";

/** A spreadsheet runs text that starts like this, and some skip blanks or fold full-width signs first. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}]*[=+\-@＝＋－＠])/u;

export function toCsv({ columns, rows }: Pick<QueryResult, "columns" | "rows">): string {
  return stringify([columns, ...rows], {
    record_delimiter: "windows",
    // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell, and so a formula.
    quoted_match: /[\r\n\t;]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text) },
  });
}

export function csvResponse(result: QueryResult): Response {
  // A saved file has no headers, so its name says that it is a part.
  const name = result.covers === "one" ? `waybill-query-database-${result.databases}` : "waybill-query";
  return new Response(toCsv(result), {
    headers: {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${name}.csv"`,
      "waybill-truncated": String(result.truncated),
      "waybill-databases": result.databases.join(),
      "waybill-covers": result.covers,
    },
  });
}
