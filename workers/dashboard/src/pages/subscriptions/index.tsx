import { ReplayWindow, SubscriptionInput, SubscriptionPatch, TestInput } from "@waybill/contracts";
import {
  getSubscription,
  listNotifications,
  listSubscriptions,
  NotificationQuery,
  SubscriptionQuery,
} from "@waybill/store";
import { formatInstant } from "@waybill/ucp";
import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { shownTo } from "../../auth/scopes.ts";
import { ask } from "../../consumer.ts";
import type { Pages } from "../../context.ts";
import { found, parseInput } from "../../errors.ts";
import { render } from "../../ui/layout.tsx";
import { countOf } from "../../ui/values.tsx";
import { resultOf } from "../notifications/table.tsx";
import { action, type Outcome, readFilters } from "../requests.ts";
import { SubscriptionDetail } from "./detail.tsx";
import { SubscriptionList } from "./list.tsx";
import { settingsIn } from "./settings.tsx";

type ById = Context<Pages, "/:id">;

const SHOWN_ONCE = "Copy the signing secret now. It will not be shown again.";

export const subscriptions = new Hono<Pages>();

subscriptions.get("/", (c) => showList(c));
subscriptions.get("/:id", (c) => showDetail(c));

subscriptions.post(
  "/",
  action(async (c) => {
    const { channel, target } = c.var.form;
    const targetField = channel === "email" ? "to" : channel === "queue" ? "queue" : "url";
    const input = parseInput(SubscriptionInput, { channel, [targetField]: target, ...settingsIn(c.var.form) });
    const { id, secret } = await ask(c, "createSubscription", input);
    return { tone: "good", text: secret ? `Created. ${SHOWN_ONCE}` : "Created.", secret, to: `/subscriptions/${id}` };
  }, showList),
);

subscriptions.post(
  "/:id",
  action<"/:id">((c) => update(c, { url: c.var.form.url, ...settingsIn(c.var.form) }, "Saved."), showDetail),
);
subscriptions.post(
  "/:id/pause",
  action<"/:id">((c) => update(c, { state: "paused" }, "Paused.")),
);
subscriptions.post(
  "/:id/resume",
  action<"/:id">((c) => update(c, { state: "active" }, "Resumed.")),
);

subscriptions.post(
  "/:id/test",
  action<"/:id">(async (c) => {
    const { type } = parseInput(TestInput, c.var.form);
    const attempt = await ask(c, "testSubscription", c.req.param("id"), type);
    const text = `The test ${attempt.ok ? "arrived" : "failed"}. ${resultOf(attempt)}. ${attempt.response}`;
    return { tone: attempt.ok ? "good" : "bad", text };
  }),
);

subscriptions.post(
  "/:id/rotate-secret",
  action<"/:id">(async (c) => {
    const { secret } = await ask(c, "rotateSecret", c.req.param("id"));
    return { tone: "good", text: `Rotated. ${SHOWN_ONCE}`, secret };
  }),
);

subscriptions.post(
  "/:id/replay",
  action<"/:id">(async (c) => {
    const { since } = parseInput(ReplayWindow, { since: c.var.form.since });
    const { queued, resume_from } = await ask(c, "replaySubscription", c.req.param("id"), since);
    const text = `Queued ${countOf(queued, "notification")}.`;
    if (resume_from === null) return { tone: "good", text };
    return { tone: "warn", text: `${text} There is more: replay again since ${formatInstant(resume_from)}.` };
  }),
);

subscriptions.post(
  "/:id/delete",
  action<"/:id">(async (c) => {
    await ask(c, "deleteSubscription", c.req.param("id"));
    return { tone: "good", text: "The subscription has been deleted.", to: "/subscriptions" };
  }),
);

async function update(c: ById, patch: unknown, text: string): Promise<Outcome> {
  const id = c.req.param("id");
  await ask(c, "updateSubscription", id, parseInput(SubscriptionPatch, patch));
  return { tone: "good", text, to: `/subscriptions/${id}` };
}

async function showList(c: Context<Pages>, problem?: string, status?: ContentfulStatusCode): Promise<Response> {
  const page = await listSubscriptions(c.env.DB, readFilters(c, SubscriptionQuery));
  return render(c, <SubscriptionList page={page} problem={problem} />, status);
}

async function showDetail(c: ById, problem?: string, status?: ContentfulStatusCode): Promise<Response> {
  const subscription = found(await getSubscription(c.env.DB, c.req.param("id")), "subscription with that id");
  const { data } = await listNotifications(
    c.env,
    NotificationQuery.parse({ subscription: subscription.id, limit: 10 }),
  );
  return render(
    c,
    <SubscriptionDetail subscription={shownTo(c.var.caller, subscription)} notifications={data} problem={problem} />,
    status,
  );
}
