import { BulkReplay, RegistrationInput } from "@waybill/contracts";
import { WaybillError } from "@waybill/runtime";
import {
  DeliveryQuery,
  databaseOfOrder,
  getDelivery,
  listChangeHeadings,
  listDeliveries,
  readDeliveryBody,
} from "@waybill/store";
import { readOrder } from "@waybill/ucp";
import { Hono } from "hono";
import { ask } from "../../consumer.ts";
import type { Asker, Pages } from "../../context.ts";
import { downloadBody } from "../../download-body.ts";
import { found, parseInput } from "../../errors.ts";
import { render } from "../../ui/layout.tsx";
import { countOf } from "../../ui/values.tsx";
import { action, type Outcome, readFilters } from "../requests.ts";
import { DeliveryDetail } from "./detail.tsx";
import { DeliveryList } from "./list.tsx";

const UNKNOWN = "delivery with that id";

export const deliveries = new Hono<Pages>();

deliveries.get("/", async (c) => {
  const query = readFilters(c, DeliveryQuery);
  return render(c, <DeliveryList query={query} page={await listDeliveries(c.env, query)} />);
});

deliveries.get("/:id", async (c) => {
  const delivery = found(await getDelivery(c.env, c.req.param("id")), UNKNOWN);
  const { id, order_key: order, first_sequence: from } = delivery;
  const [body, changes] = await Promise.all([
    readDeliveryBody(c.env, id),
    order && from
      ? listChangeHeadings(await databaseOfOrder(c.env, order), { order, before: from + 50, limit: 50 })
      : [],
  ]);
  return render(c, <DeliveryDetail {...{ delivery, body, changes }} />);
});

deliveries.get("/:id/body", (c) => downloadBody(c.env, c.req.param("id")));

deliveries.post(
  "/:id/replay",
  action<"/:id">(async (c) => {
    const { outcome, changes } = await ask(c, "replayDelivery", c.req.param("id"));
    return {
      tone: ["held", "invalid", "failed"].includes(outcome) ? "warn" : "good",
      text: `Replayed: ${outcome}, with ${countOf(changes, "new change")}.`,
    };
  }),
);

deliveries.post(
  "/:id/register",
  action<"/:id">(async (c) => {
    const { id, merchant } = found(await getDelivery(c.env, c.req.param("id")), UNKNOWN);
    const reading = readOrder(found(await readDeliveryBody(c.env, id), "body to take the order's id from"));
    const order_id = found(reading.ok ? reading.order.id : reading.orderId, "order id in the body");
    const input = parseInput(RegistrationInput, { merchant, order_id, reference: c.var.form.reference });
    const { released } = await ask(c, "register", input);
    return { tone: "good", text: `Registered, which released ${countOf(released, "delivery", "deliveries")}.` };
  }),
);

deliveries.post(
  "/replay-selected",
  action(async (c) => {
    const ids = Object.keys(c.var.form).filter((name) => name.startsWith("dlv_"));
    if (ids.length === 0) throw new WaybillError("invalid_request", "Tick the deliveries to replay first.");
    return replay(c, { ids });
  }),
);

deliveries.post(
  "/replay-all",
  action((c) => replay(c, { outcome: c.var.form.outcome, merchant: c.var.form.merchant })),
);

async function replay(c: Asker, which: unknown): Promise<Outcome> {
  const { requeued } = await ask(c, "replayDeliveries", parseInput(BulkReplay, which));
  return { tone: "good", text: `Replaying ${countOf(requeued, "delivery", "deliveries")}.` };
}
