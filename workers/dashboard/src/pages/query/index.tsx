import { QueryInput, type QueryResult } from "@waybill/contracts";
import { ERROR_STATUS, type WaybillError } from "@waybill/runtime";
import {
  databasesOf,
  deleteSavedQuery,
  describeSchema,
  listSavedQueries,
  runQuery,
  SavedQuery,
  STARTER_QUERIES,
  saveQuery,
} from "@waybill/store";
import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { audit } from "../../audit.ts";
import type { Pages } from "../../context.ts";
import { csvResponse } from "../../csv.ts";
import { explain, found, parseInput } from "../../errors.ts";
import { render } from "../../ui/layout.tsx";
import { action } from "../requests.ts";
import { Console, type Draft } from "./console.tsx";

export const query = new Hono<Pages>();

// A link can name a query but cannot carry SQL, so no other site can make a visitor run one.
query.get("/", async (c) => {
  const { starter, saved } = c.req.query();
  if (!starter && !saved) return show(c, {});
  const known = starter ? STARTER_QUERIES : await listSavedQueries(c.env.DB);
  return run(
    c,
    found(
      known.find(({ name }) => name === (starter || saved)),
      "query of that name",
    ),
  );
});

query.post("/", (c) => run(c, draftIn(c)));
query.post("/csv", (c) => run(c, draftIn(c), csvResponse));

query.post(
  "/save",
  action(
    async (c) => {
      const saved = parseInput(SavedQuery, { ...draftIn(c), name: c.var.form.name ?? "" });
      await saveQuery(c.env.DB, saved, Date.now());
      await audit(c, "query.save", saved.name);
      return { tone: "good", text: "Saved.", to: `/query?${new URLSearchParams({ saved: saved.name })}` };
    },
    (c, problem, status) => show(c, draftIn(c), { problem, status }),
  ),
);

query.post(
  "/delete",
  action(async (c) => {
    await deleteSavedQuery(c.env.DB, c.var.form.name ?? "");
    await audit(c, "query.delete", c.var.form.name?.slice(0, 100));
    return { tone: "good", text: "The query has been deleted.", to: "/query" };
  }),
);

function draftIn(c: Context<Pages>): Draft {
  const { sql = "", combine, database, name, chart } = c.var.form;
  return {
    sql,
    combine,
    database: database === undefined ? undefined : Number(database),
    name,
    chart: chart === "bar" || chart === "line" ? chart : undefined,
  };
}

async function run(c: Context<Pages>, draft: Draft, respond?: (result: QueryResult) => Response): Promise<Response> {
  const attempt = async (): Promise<QueryResult> => runQuery(c.env, parseInput(QueryInput, draft));
  const result: QueryResult | WaybillError = await attempt().catch((error) => explain(error, c));
  if (result instanceof Error) return show(c, draft, { problem: result.message, status: ERROR_STATUS[result.code] });
  return respond?.(result) ?? show(c, draft, { result });
}

async function show(
  c: Context<Pages>,
  draft: Draft,
  { status, ...outcome }: { result?: QueryResult; problem?: string; status?: ContentfulStatusCode } = {},
): Promise<Response> {
  const [schema, saved] = await Promise.all([describeSchema(c.env.DB), listSavedQueries(c.env.DB)]);
  const databases = databasesOf(c.env).length;
  return render(c, <Console {...{ draft, schema, saved, databases }} {...outcome} />, status);
}
