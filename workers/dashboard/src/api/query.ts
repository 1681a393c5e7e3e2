import { QueryInput, QueryResult } from "@waybill/contracts";
import { runQuery } from "@waybill/store";
import { accepts } from "hono/accepts";
import { csvResponse } from "../csv.ts";
import { createRoutes, errors, takes } from "./describe.ts";

export const query = createRoutes();

query.openapi(
  {
    method: "post",
    path: "/query",
    tags: ["Query"],
    operationId: "runQuery",
    summary: "Run one read-only SQL statement",
    request: { body: takes(QueryInput) },
    responses: {
      200: {
        description:
          "The result. Send `Accept: text/csv` for CSV, with the headers `Waybill-Truncated`, `Waybill-Databases` and `Waybill-Covers`.",
        content: { "application/json": { schema: QueryResult }, "text/csv": { schema: { type: "string" } } },
      },
      ...errors,
    },
  },
  async (c) => {
    const result = await runQuery(c.env, c.req.valid("json"));
    const type = accepts(c, {
      header: "Accept",
      supports: ["application/json", "text/csv"],
      default: "application/json",
    });
    return type === "text/csv" ? csvResponse(result) : c.json(result, 200);
  },
);
