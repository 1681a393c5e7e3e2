import { ALERT_TYPES, CHANGE_TYPES, clip, patternWarning } from "@waybill/changes";
import { DAY_MS, type NotificationRecord, type SubscriptionRecord } from "@waybill/contracts";
import { formatInstant, wordToLabel } from "@waybill/ucp";
import { Card, Empty, Facts, Problem } from "../../ui/blocks.tsx";
import { ActionButton, type Choice, Dialog, Field, FieldsForm, useIsAdmin } from "../../ui/forms.tsx";
import { type Html, Page } from "../../ui/layout.tsx";
import { MerchantLink, Time } from "../../ui/values.tsx";
import { NotificationTable, nameOf } from "../notifications/table.tsx";
import { SubscriptionState } from "./list.tsx";
import { changesOf, SettingFields } from "./settings.tsx";

const SAMPLES: Choice[] = [
  ["", "test, which no handler acts on"],
  ...Object.keys({ ...CHANGE_TYPES, ...ALERT_TYPES }).map((type): Choice => [type, type]),
];

interface Props {
  subscription: SubscriptionRecord;
  notifications: NotificationRecord[];
  problem?: string | undefined;
}

export function SubscriptionDetail({ subscription, notifications, problem }: Props): Html {
  const { id, state, channel, merchant, rate_limit, failing_since, held_until, disabled_reason } = subscription;
  return (
    <Page
      title={clip(nameOf(subscription), 100)}
      badges={<SubscriptionState subscription={subscription} />}
      lead={`${wordToLabel(channel)} subscription`}
      actions={<Actions subscription={subscription} />}
    >
      <Problem text={problem} />
      {state !== "active" && (
        <p class={state === "disabled" ? "notice bad" : "notice warn"}>
          {disabled_reason ?? "Its notifications are being kept, and will be sent in order when it is resumed."}
        </p>
      )}
      {subscription.types
        .flatMap((pattern) => patternWarning(pattern) ?? [])
        .map((warning) => (
          <p class="notice warn">{warning}</p>
        ))}
      <Card title="Details">
        <Facts
          facts={[
            ["Destination", <code>{subscription.target}</code>],
            ["Changes", changesOf(subscription)],
            ["Merchant", merchant ? <MerchantLink profile={merchant} /> : "All"],
            ["Rate limit", rate_limit && `${rate_limit} per second`],
            ["Concurrency", `At most ${subscription.max_concurrency} at once`],
            ["Headers", subscription.headers.length > 0 ? <code>{subscription.headers.join(", ")}</code> : null],
            ["Asked us to wait until", held_until && <Time at={held_until} />],
            ["Failing since", failing_since && <Time at={failing_since} />],
            ["Created", <Time at={subscription.created_at} />],
            ["Id", <code>{id}</code>],
          ]}
        />
      </Card>
      <Card title="Latest notifications" aside={<a href={`/notifications?subscription=${id}`}>All of them</a>}>
        {notifications.length > 0 ? (
          <NotificationTable notifications={notifications} subscriptions={[subscription]} about="subscription" />
        ) : (
          <Empty title="Nothing has been sent yet">
            Send a test, or replay the changes from before it was created.
          </Empty>
        )}
      </Card>
      {useIsAdmin() && (
        <Card title="Settings">
          <FieldsForm action={`/subscriptions/${id}`} submit="Save">
            {(channel === "webhook" || channel === "slack") && (
              <Field name="url" label="New URL" hint="Leave blank to keep the present one." />
            )}
            <SettingFields subscription={subscription} />
          </FieldsForm>
        </Card>
      )}
    </Page>
  );
}

function Actions({ subscription: { id, state, channel } }: { subscription: SubscriptionRecord }): Html {
  const path = `/subscriptions/${id}`;
  return (
    <>
      {state === "active" ? (
        <ActionButton action={`${path}/pause`}>Pause</ActionButton>
      ) : (
        <ActionButton action={`${path}/resume`} look="primary">
          Resume
        </ActionButton>
      )}
      <Dialog id="test" action={`${path}/test`} label="Send a test" title="Send a sample now">
        <Field name="type" label="Type" choices={SAMPLES} hint="Its order is made up, and it is marked as a test." />
      </Dialog>
      <Dialog id="replay" action={`${path}/replay`} label="Replay" title="Send the failed and the missing">
        <Field
          name="since"
          label="Since (UTC)"
          type="datetime-local"
          required
          value={formatInstant(Date.now() - DAY_MS).slice(0, 16)}
          hint="What is waiting for a retry is sent now. What has been delivered is not sent again."
        />
      </Dialog>
      {channel === "webhook" && (
        <Dialog id="rotate" action={`${path}/rotate-secret`} label="Rotate secret" title="Rotate the signing secret?">
          <p>For 24 hours each request is signed with both secrets. After that, only the new one verifies.</p>
        </Dialog>
      )}
      <Dialog id="delete" action={`${path}/delete`} label="Delete" title="Delete this subscription?" danger>
        <p>Its pending notifications will never be sent. To keep them, pause it instead.</p>
      </Dialog>
    </>
  );
}
