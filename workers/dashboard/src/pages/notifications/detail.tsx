import type { NotificationRecord, SubscriptionRecord } from "@waybill/contracts";
import { Card, Empty, Facts } from "../../ui/blocks.tsx";
import { ActionButton } from "../../ui/forms.tsx";
import { type Html, Page } from "../../ui/layout.tsx";
import { Badge, ChangeType, OrderLink, Text } from "../../ui/values.tsx";
import { indentJson } from "../deliveries/indent-json.ts";
import { AttemptList, nameOf } from "./table.tsx";

interface Props {
  notification: NotificationRecord;
  subscription: SubscriptionRecord;
  body: string;
}

export function NotificationDetail({ notification, subscription, body }: Props): Html {
  const { id, type, state, attempts, change_id } = notification;
  const isVerbatim = subscription.channel === "webhook" || subscription.channel === "queue";
  return (
    <Page
      title="Notification"
      lead={<ChangeType type={type} />}
      badges={<Badge word={state} />}
      actions={<ActionButton action={`/notifications/${id}/retry`}>Send again</ActionButton>}
    >
      <div class="split">
        <div class="stack">
          <Card title="Attempts">
            {attempts.length === 0 ? (
              <Empty title="None yet">It is waiting for its turn.</Empty>
            ) : (
              <div class="padded">
                <AttemptList notification={notification} />
              </div>
            )}
          </Card>
          <Card title={isVerbatim ? "What each attempt sends" : "What each attempt's message is written from"}>
            <div class="padded">
              <pre tabindex={0}>{indentJson(body)}</pre>
            </div>
          </Card>
        </div>
        <Card title="Identity">
          <Facts
            facts={[
              ["Order", notification.order_key && <OrderLink {...notification} />],
              [
                "Subscription",
                <a href={`/subscriptions/${subscription.id}`}>
                  <Text>{nameOf(subscription)}</Text>
                </a>,
              ],
              ["Change id", <code>{change_id}</code>],
              ["Own headers", subscription.headers.join(", ")],
            ]}
          />
        </Card>
      </div>
    </Page>
  );
}
