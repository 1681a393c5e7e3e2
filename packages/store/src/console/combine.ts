import type { OrderDatabase } from "../bindings.ts";
import { checkCostOver } from "./check-cost.ts";
import { readsOrderData } from "./choose-databases.ts";
import { compile, type Query } from "./compile.ts";
import { gather, type Part } from "./gather.ts";
import { readerOf } from "./reader.ts";
import { aboutCombine, QueryRefusal } from "./refusal.ts";
import { packed, parametersOf, RESULTS_CAPS, resultsTable, STORED_RESULTS } from "./results-table.ts";
import { type Rows, showRows } from "./show-rows.ts";

const ONLY_RESULTS = "Only the table results can be read here. Join other tables in the first query.";
const TOO_MUCH =
  `The query gives more than ${RESULTS_CAPS.rows.toLocaleString("en")} rows or ${RESULTS_CAPS.bytes / 1e6} MB, and ` +
  "combining a part of them would give a false answer. Aggregate in the first query too, or narrow it.";

/**
 * Runs `query` in each of `databases`, and then `text` over all their rows, in `compiler`.
 *
 * @throws {QueryRefusal}
 */
export async function combineRows(
  compiler: OrderDatabase,
  databases: OrderDatabase[],
  query: Query,
  text: string,
): Promise<Rows> {
  // The columns of `results` follow from the query alone, so that a request stays right when databases are added.
  const names = readsOrderData(query.tables) ? [...query.names, "database"] : query.names;
  const combine = await aboutCombine(async () => checkSources(await compile(compiler, text, resultsTable(names))));

  const parts: Part[] = [];
  for await (const part of gather(databases, await readerOf(compiler, packed(query)), RESULTS_CAPS)) {
    if (part.truncated) throw new QueryRefusal(TOO_MUCH);
    parts.push(part);
  }

  const combined = await aboutCombine(() => {
    checkCostOver(
      combine,
      STORED_RESULTS,
      parts.reduce((count, { rows }) => count + rows.length, 0),
    );
    return showRows(compiler, [compiler], combine, parametersOf(parts));
  });
  return { ...combined, rows_read: parts.reduce((count, { rows_read }) => count + rows_read, combined.rows_read) };
}

/** Any other table would be one database's. A pragma is the only kind that the program does not open. */
function checkSources(combine: Query): Query {
  const readsPragma = combine.tokens.some(({ value }) => /^pragma_\w+$/.test(value));
  if (combine.tables.length > 0 || readsPragma) throw new QueryRefusal(ONLY_RESULTS);
  return combine;
}
