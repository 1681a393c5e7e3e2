import { MAX_PAGE_SIZE, RefreshInput } from "@waybill/contracts";
import {
  DeliveryQuery,
  databaseOfOrder,
  getAssessedOrder,
  getOrder,
  listChangeHeadings,
  listChangeSummaries,
  listDeliveries,
  listNotifications,
  listOrders,
  NotificationQuery,
  OrderQuery,
} from "@waybill/store";
import { Hono } from "hono";
import { ask } from "../../consumer.ts";
import type { Pages } from "../../context.ts";
import { found, parseInput } from "../../errors.ts";
import { render } from "../../ui/layout.tsx";
import { allSubscriptions } from "../notifications/table.tsx";
import { action, readFilters } from "../requests.ts";
import { OrderDetail } from "./detail.tsx";
import { OrderList } from "./list.tsx";

const UNKNOWN = "order with that key. It may have expired or been erased";
const MAX_CHANGES = 500;
const MAX_SUMMARIES = 50;

export const orders = new Hono<Pages>();

orders.get("/", async (c) => render(c, <OrderList page={await listOrders(c.env, readFilters(c, OrderQuery))} />));

orders.get("/:key", async (c) => {
  const { record, assessment } = found(await getAssessedOrder(c.env, c.req.param("key")), UNKNOWN);
  const db = await databaseOfOrder(c.env, record.key);
  const [changes, summaries, deliveries, notifications, subscriptions] = await Promise.all([
    listChangeHeadings(db, { order: record.key, limit: MAX_CHANGES }),
    listChangeSummaries(db, record.key, MAX_SUMMARIES),
    listDeliveries(c.env, DeliveryQuery.parse({ order: record.key })),
    listNotifications(c.env, NotificationQuery.parse({ order: record.key, limit: MAX_PAGE_SIZE })),
    allSubscriptions(c.env.DB),
  ]);
  return render(
    c,
    <OrderDetail {...{ record, assessment, changes, summaries, deliveries, notifications, subscriptions }} />,
  );
});

orders.post(
  "/:key/refresh",
  action<"/:key">(async (c) => {
    const { merchant, order_id } = found(await getOrder(c.env, c.req.param("key")), UNKNOWN);
    const input = parseInput(RefreshInput, { merchant, order_id, buyer_ip: c.var.form.buyer_ip });
    const { error } = await ask(c, "refreshOrder", input);
    if (error) return { tone: "warn", text: `The merchant gave no order, so this is the stored one. ${error.content}` };
    return { tone: "good", text: "Refreshed. Whatever was new in the answer has been applied." };
  }),
);

orders.post(
  "/:key/erase",
  action<"/:key">(async (c) => {
    await ask(c, "eraseOrder", c.req.param("key"));
    return { tone: "good", text: "The order has been erased.", to: "/orders" };
  }),
);
