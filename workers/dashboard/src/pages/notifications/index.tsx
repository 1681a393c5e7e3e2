import { clip } from "@waybill/changes";
import { NOTIFICATION_STATES } from "@waybill/contracts";
import {
  getNotification,
  getSubscription,
  listNotifications,
  NotificationQuery,
  readNotificationBody,
} from "@waybill/store";
import { Hono } from "hono";
import { ask } from "../../consumer.ts";
import type { Pages } from "../../context.ts";
import { found } from "../../errors.ts";
import { Card, Empty, NoMatches, Pager } from "../../ui/blocks.tsx";
import { ChoiceFilter, choicesOf, Filters } from "../../ui/forms.tsx";
import { Page, render } from "../../ui/layout.tsx";
import { action, isFiltered, readFilters } from "../requests.ts";
import { NotificationDetail } from "./detail.tsx";
import { allSubscriptions, NotificationTable, nameOf } from "./table.tsx";

export const notifications = new Hono<Pages>();

notifications.get("/", async (c) => {
  const [page, subscriptions] = await Promise.all([
    listNotifications(c.env, readFilters(c, NotificationQuery)),
    allSubscriptions(c.env.DB),
  ]);
  const nothing = isFiltered(c) ? (
    <NoMatches what="notifications" />
  ) : (
    <Empty title="Nothing has been sent yet">
      Each change that matches one of your <a href="/subscriptions">subscriptions</a> will show here.
    </Empty>
  );
  return render(
    c,
    <Page title="Notifications" lead="Each change on its way to each subscription, newest first.">
      <Filters keep={["order"]} time="Created">
        <ChoiceFilter name="subscription" choices={subscriptions.map((each) => [each.id, clip(nameOf(each), 50)])} />
        <ChoiceFilter name="state" choices={choicesOf(NOTIFICATION_STATES)} />
      </Filters>
      <Card>
        {page.data.length > 0 ? <NotificationTable notifications={page.data} subscriptions={subscriptions} /> : nothing}
        <Pager next={page.next} />
      </Card>
    </Page>,
  );
});

notifications.get("/:id", async (c) => {
  const unknown = "notification with that id";
  const notification = found(await getNotification(c.env, c.req.param("id")), unknown);
  const subscription = found(await getSubscription(c.env.DB, notification.subscription), unknown);
  const body = found(await readNotificationBody(c.env, notification.id), unknown);
  return render(c, <NotificationDetail {...{ notification, subscription, body }} />);
});

notifications.post(
  "/:id/retry",
  action<"/:id">(async (c) => {
    await ask(c, "retryNotification", c.req.param("id"));
    return { tone: "good", text: "The notification is queued to be sent again." };
  }),
);
