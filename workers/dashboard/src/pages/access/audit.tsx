import type { AuditRecord, Page as PageOf } from "@waybill/contracts";
import { AuditQuery, listAudit } from "@waybill/store";
import { Hono } from "hono";
import type { Pages } from "../../context.ts";
import { Card, Empty, NoMatches, Pager, Table } from "../../ui/blocks.tsx";
import { Filters, TextFilter } from "../../ui/forms.tsx";
import { type Html, Page, render, useRequest } from "../../ui/layout.tsx";
import { Ago, ChangeType, Text } from "../../ui/values.tsx";
import { isFiltered, readFilters } from "../requests.ts";

export const audit = new Hono<Pages>();

audit.get("/", async (c) => render(c, <AuditTrail page={await listAudit(c.env.DB, readFilters(c, AuditQuery))} />));

function AuditTrail({ page }: { page: PageOf<AuditRecord> }): Html {
  const nothing = isFiltered(useRequest()) ? (
    <NoMatches what="entries" />
  ) : (
    <Empty title="Nothing has been changed yet">
      Whatever is done here, through the API or with the command will show.
    </Empty>
  );
  return (
    <Page title="Audit trail" lead="Who did what, newest first. Registrations are left out.">
      <Filters time="Done">
        <TextFilter name="actor" label="Token's name or id" />
        <TextFilter name="action" label="Action" />
        <TextFilter name="subject" label="Id that it was done to" />
      </Filters>
      <Card>
        {page.data.length === 0 ? (
          nothing
        ) : (
          <Table
            label="Audit trail"
            rows={page.data}
            columns={[
              { name: "Who", cell: ({ actor_name }) => <Text>{actor_name}</Text> },
              { name: "Did", class: "second", cell: ({ action }) => <ChangeType type={action} /> },
              { name: "To", class: "second", cell: ({ subject }) => subject && <code>{subject}</code> },
              { name: "Detail", class: "wide", cell: ({ detail }) => detail && <Text>{detail}</Text> },
              { name: "When", class: "number", cell: ({ at }) => <Ago at={at} /> },
            ]}
          />
        )}
        <Pager next={page.next} />
      </Card>
    </Page>
  );
}
