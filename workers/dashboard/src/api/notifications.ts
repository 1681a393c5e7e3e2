import { NotificationRecord } from "@waybill/contracts";
import { getNotification, listNotifications, NotificationQuery } from "@waybill/store";
import { ask } from "../consumer.ts";
import { found } from "../errors.ts";
import { answers, ById, createRoutes, pageOf } from "./describe.ts";

const tags = ["Notifications"];
const UNKNOWN = "notification with that id";

export const notifications = createRoutes();

notifications.openapi(
  {
    method: "get",
    path: "/notifications",
    tags,
    operationId: "listNotifications",
    summary: "List notifications",
    request: { query: NotificationQuery },
    responses: answers(pageOf(NotificationRecord), "Newest first, each with its attempts."),
  },
  async (c) => c.json(await listNotifications(c.env, c.req.valid("query")), 200),
);

notifications.openapi(
  {
    method: "get",
    path: "/notifications/{id}",
    tags,
    operationId: "getNotification",
    summary: "Get a notification",
    request: { params: ById },
    responses: answers(NotificationRecord, "The notification with its attempts."),
  },
  async (c) => c.json(found(await getNotification(c.env, c.req.valid("param").id), UNKNOWN), 200),
);

notifications.openapi(
  {
    method: "post",
    path: "/notifications/{id}/retry",
    tags,
    operationId: "retryNotification",
    summary: "Send a notification again",
    request: { params: ById },
    responses: answers(NotificationRecord, "The notification as it now is."),
  },
  async (c) => {
    const { id } = c.req.valid("param");
    await ask(c, "retryNotification", id);
    return c.json(found(await getNotification(c.env, id), UNKNOWN), 200);
  },
);
