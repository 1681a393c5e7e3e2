import * as z from "zod";

export const MAX_QUERY_ROWS = 1000;

export const QueryInput = z.object({
  sql: z.string(),
  database: z
    .int()
    .min(0)
    .optional()
    .describe(
      "Ask only this database. The main one is 0. Without it, and with several, a query that reads order data runs " +
        "in each, and its rows gain a last column, `database`. Any other query runs once.",
    ),
  combine: z
    .string()
    .optional()
    .describe(
      "A second SELECT over the rows of `sql`, as the table `results`, such as `SELECT sum(orders) FROM results`. " +
        "It works alike with one database and with several.",
    ),
});
export type QueryInput = z.infer<typeof QueryInput>;

const Cell = z.union([z.string(), z.number(), z.null()]);
export type Cell = z.infer<typeof Cell>;

export const QueryResult = z
  .object({
    columns: z.array(z.string()),
    rows: z
      .array(z.array(Cell))
      .describe("A blob comes as hex unless it holds JSON, and an integer beyond 2^53 as digits."),
    truncated: z.boolean().describe(`There was more than ${MAX_QUERY_ROWS} rows or 4 MB.`),
    rows_read: z.int(),
    databases: z.array(z.int()).describe("The databases that were asked. All of them answered."),
    covers: z
      .enum(["all", "each", "one"])
      .describe(
        "What a count or a total in the rows speaks for: `all` of Waybill, `each` row's own database, which is in " +
          "the last column, or the `one` of several that the request named.",
      ),
  })
  .meta({ id: "QueryResult" });
export type QueryResult = z.infer<typeof QueryResult>;
