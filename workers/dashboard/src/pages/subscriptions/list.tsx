import type { Page as PageOf, SubscriptionRecord } from "@waybill/contracts";
import { merchantName, wordToLabel } from "@waybill/ucp";
import { Card, Empty, NoMatches, Pager, Problem, Table } from "../../ui/blocks.tsx";
import { choicesOf, Field, FieldsForm, Filters, useIsAdmin } from "../../ui/forms.tsx";
import { type Html, Page, useRequest } from "../../ui/layout.tsx";
import { Badge, Text } from "../../ui/values.tsx";
import { nameOf } from "../notifications/table.tsx";
import { isFiltered } from "../requests.ts";
import { changesOf, SettingFields } from "./settings.tsx";

export function SubscriptionList({
  page,
  problem,
}: {
  page: PageOf<SubscriptionRecord>;
  problem?: string | undefined;
}): Html {
  const nothing = isFiltered(useRequest()) ? (
    <NoMatches what="subscriptions" />
  ) : (
    <Empty title="No subscriptions yet">Create one to hear of each change by webhook, Slack, email or a Queue.</Empty>
  );
  return (
    <Page title="Subscriptions" lead="Who is told when an order changes.">
      <Problem text={problem} />
      <Filters keep={["state"]} time="Created" />
      <Card>
        {page.data.length === 0 ? (
          nothing
        ) : (
          <Table
            label="Subscriptions"
            rows={page.data}
            columns={[
              {
                name: "Subscription",
                cell: (each) => (
                  <a href={`/subscriptions/${each.id}`}>
                    <Text>{nameOf(each)}</Text>
                  </a>
                ),
              },
              { name: "State", cell: (each) => <SubscriptionState subscription={each} /> },
              { name: "Channel", cell: ({ channel }) => wordToLabel(channel) },
              {
                name: "Changes",
                class: "wide",
                cell: (each) => <Text>{changesOf(each)}</Text>,
              },
              {
                name: "Merchant",
                class: "wide",
                cell: ({ merchant }) => (merchant ? <Text>{merchantName(merchant)}</Text> : "All"),
              },
            ]}
          />
        )}
        <Pager next={page.next} />
      </Card>
      {useIsAdmin() && (
        <Card title="Create a subscription">
          <FieldsForm action="/subscriptions" submit="Create subscription">
            <Field name="channel" label="Channel" choices={choicesOf(["webhook", "slack", "email", "queue"])} />
            <Field
              name="target"
              label="Destination"
              placeholder="https://example.com/hooks/orders"
              hint="A URL, an email address, the word buyer, or a queue binding."
            />
            <SettingFields />
          </FieldsForm>
        </Card>
      )}
    </Page>
  );
}

/** Whether the subscription is paused or disabled, or else how its subscriber is faring. */
export function SubscriptionState({
  subscription: { state, failing_since, slow },
}: {
  subscription: SubscriptionRecord;
}): Html {
  const trouble = failing_since ? "failing" : slow && "slow";
  return <Badge word={(state === "active" && trouble) || state} />;
}
