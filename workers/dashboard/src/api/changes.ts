import { Alert, Change } from "@waybill/changes";
import { AlertQuery, ChangeQuery, listAlerts, listChanges, readReferenceOf } from "@waybill/store";
import * as z from "zod";
import { referenceFor } from "../auth/scopes.ts";
import { found } from "../errors.ts";
import { answers, createRoutes, pageOf } from "./describe.ts";

const tags = ["Changes"];
const Feed = z.object({
  data: z.array(Change),
  next: z.string().describe("Where to resume, even when `data` is empty."),
});

export const changes = createRoutes();

changes.openapi(
  {
    method: "get",
    path: "/changes",
    tags,
    operationId: "listChanges",
    summary: "Read the feed of changes",
    request: { query: ChangeQuery },
    responses: answers(Feed, "Oldest first, with no gaps for a reader who resumes."),
  },
  async (c) => {
    const query = c.req.valid("query");
    const reference = referenceFor(c.var.caller, query.reference);
    if (query.order && c.var.caller.reference !== undefined) {
      found((await readReferenceOf(c.env, query.order)) === reference || undefined, "order with that key");
    }
    return c.json(await listChanges(c.env, { ...query, reference }), 200);
  },
);

changes.openapi(
  {
    method: "get",
    path: "/alerts",
    tags,
    operationId: "listAlerts",
    summary: "List operational alerts",
    request: { query: AlertQuery },
    responses: answers(pageOf(Alert), "Newest first."),
  },
  async (c) => c.json(await listAlerts(c.env.DB, c.req.valid("query")), 200),
);
