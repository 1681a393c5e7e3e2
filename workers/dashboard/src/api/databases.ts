import { Capacity } from "@waybill/contracts";
import { getCapacity } from "@waybill/store";
import { answers, createRoutes } from "./describe.ts";

export const databases = createRoutes();

databases.openapi(
  {
    method: "get",
    path: "/databases",
    tags: ["Operations"],
    operationId: "getCapacity",
    summary: "See how full each database is",
    responses: answers(Capacity, "It answers while any database but the main one is down, and says which."),
  },
  async (c) => c.json(await getCapacity(c.env, Date.now()), 200),
);
