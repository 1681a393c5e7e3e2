import type { MerchantRecord, Page as PageOf } from "@waybill/contracts";
import { wordToLabel } from "@waybill/ucp";
import { Card, Empty, NoMatches, Pager, Problem, Table } from "../../ui/blocks.tsx";
import { Field, FieldsForm, Filters, useIsAdmin } from "../../ui/forms.tsx";
import { type Html, Page, useRequest } from "../../ui/layout.tsx";
import { Ago, MerchantLink, Text } from "../../ui/values.tsx";
import { isFiltered } from "../requests.ts";
import { MerchantState } from "./health.tsx";

export function MerchantList({ page, problem }: { page: PageOf<MerchantRecord>; problem?: string | undefined }): Html {
  const nothing = isFiltered(useRequest()) ? (
    <NoMatches what="merchants" />
  ) : (
    <Empty title="No merchants yet">Webhooks are refused until their merchant has been added.</Empty>
  );
  return (
    <Page title="Merchants" lead="Who may send orders. Shopify shops add themselves with their first webhook.">
      <Problem text={problem} />
      <Filters time="Added" />
      <Card>
        {page.data.length === 0 ? (
          nothing
        ) : (
          <Table
            label="Merchants"
            rows={page.data}
            columns={[
              { name: "Merchant", cell: ({ profile, name }) => <MerchantLink profile={profile} name={name} /> },
              { name: "State", cell: (merchant) => <MerchantState merchant={merchant} /> },
              { name: "Orders", class: "wide", cell: ({ orders }) => wordToLabel(orders) },
              { name: "Signatures", class: "wide", cell: ({ signatures }) => wordToLabel(signatures) },
              {
                name: "Deviations",
                class: "wide",
                cell: ({ deviations }) => (
                  <span class="muted">
                    <Text>{deviations.map(({ code }) => code).join(", ") || "None"}</Text>
                  </span>
                ),
              },
              { name: "Added", class: "wide number", cell: ({ created_at }) => <Ago at={created_at} /> },
            ]}
          />
        )}
        <Pager next={page.next} />
      </Card>
      {useIsAdmin() && (
        <Card title="Add a merchant">
          <FieldsForm id="add" action="/merchants" submit="Add merchant">
            <Field
              name="profile"
              label="Domain or profile URL"
              placeholder="shop.example"
              required
              hint="Its keys are read from /.well-known/ucp."
            />
            <TrustFields />
          </FieldsForm>
        </Card>
      )}
    </Page>
  );
}

export function TrustFields({ merchant }: { merchant?: MerchantRecord }): Html {
  return (
    <>
      <Field name="name" label="Name" value={merchant?.name} hint="What people see in place of its host." />
      <Field
        name="orders"
        label="Orders"
        value={merchant?.orders}
        hint="Under “Registered only”, any other order is held."
        choices={[
          ["any", "Any that it sends"],
          ["registered", "Registered only"],
        ]}
      />
      <Field
        name="signatures"
        label="Signatures"
        value={merchant?.signatures}
        hint="Most real senders fall short of strict."
        choices={[
          ["compatible", "Compatible"],
          ["strict", "Strict"],
        ]}
      />
    </>
  );
}
