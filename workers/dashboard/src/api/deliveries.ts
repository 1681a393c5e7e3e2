import { BulkReplay, DeliveryRecord, ReplayedDelivery, Requeued } from "@waybill/contracts";
import { DeliveryQuery, getDelivery, listDeliveries } from "@waybill/store";
import { ask } from "../consumer.ts";
import { downloadBody } from "../download-body.ts";
import { found } from "../errors.ts";
import { answers, ById, createRoutes, errors, pageOf, takes } from "./describe.ts";

const tags = ["Deliveries"];
const UNKNOWN = "delivery with that id. One that has just been acknowledged appears once it is consumed";

export const deliveries = createRoutes();

deliveries.openapi(
  {
    method: "get",
    path: "/deliveries",
    tags,
    operationId: "listDeliveries",
    summary: "List deliveries",
    request: { query: DeliveryQuery },
    responses: answers(pageOf(DeliveryRecord), "The most recently processed first."),
  },
  async (c) => c.json(await listDeliveries(c.env, c.req.valid("query")), 200),
);

deliveries.openapi(
  {
    method: "get",
    path: "/deliveries/{id}",
    tags,
    operationId: "getDelivery",
    summary: "Get a delivery",
    request: { params: ById },
    responses: answers(DeliveryRecord, "The delivery."),
  },
  async (c) => c.json(found(await getDelivery(c.env, c.req.valid("param").id), UNKNOWN), 200),
);

deliveries.openapi(
  {
    method: "get",
    path: "/deliveries/{id}/body",
    tags,
    operationId: "getDeliveryBody",
    summary: "Download a delivery's body",
    request: { params: ById },
    responses: {
      200: {
        description: "The bytes as received.",
        content: { "application/octet-stream": { schema: { type: "string", format: "binary" } } },
      },
      ...errors,
    },
  },
  (c) => downloadBody(c.env, c.req.valid("param").id),
);

deliveries.openapi(
  {
    method: "post",
    path: "/deliveries/{id}/replay",
    tags,
    operationId: "replayDelivery",
    summary: "Process a delivery again",
    request: { params: ById },
    responses: answers(ReplayedDelivery, "The delivery as it now is, and what this replay did."),
  },
  async (c) => {
    const { id } = c.req.valid("param");
    const replay = await ask(c, "replayDelivery", id);
    return c.json({ ...found(await getDelivery(c.env, id), UNKNOWN), replay }, 200);
  },
);

deliveries.openapi(
  {
    method: "post",
    path: "/deliveries/replay",
    tags,
    operationId: "replayDeliveries",
    summary: "Process many deliveries again",
    request: { body: takes(BulkReplay) },
    responses: answers(Requeued, "They are processed in the background."),
  },
  async (c) => c.json(await ask(c, "replayDeliveries", c.req.valid("json")), 200),
);
