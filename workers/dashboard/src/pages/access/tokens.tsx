import { DAY_MS, type Page as PageOf, TokenInput, type TokenRecord, TokenState } from "@waybill/contracts";
import { listTokens, TokenQuery } from "@waybill/store";
import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { createToken, revoke } from "../../auth/issue.ts";
import type { Pages } from "../../context.ts";
import { parseInput } from "../../errors.ts";
import { Card, Empty, NoMatches, Pager, Problem, Table } from "../../ui/blocks.tsx";
import {
  type Choice,
  ChoiceFilter,
  choicesOf,
  Dialog,
  Field,
  FieldsForm,
  Filters,
  TextFilter,
} from "../../ui/forms.tsx";
import { type Html, Page, render, useRequest } from "../../ui/layout.tsx";
import { Ago, Badge, Text, Time } from "../../ui/values.tsx";
import { action, isFiltered, readFilters, splitList } from "../requests.ts";

const SCOPES: Choice[] = [
  ["orders", "Orders: orders, changes and MCP"],
  ["register", "Register: say that an order was placed"],
  ["register orders", "Register and orders"],
  ["read", "Read: see everything, SQL included"],
  ["admin", "Admin: do everything"],
];

const LIFETIMES: Choice[] = [
  ["", "Never"],
  ["1", "In a day"],
  ["30", "In 30 days"],
  ["365", "In a year"],
];

export const tokens = new Hono<Pages>();

tokens.get("/", (c) => show(c));

tokens.post(
  "/",
  action(async (c) => {
    const { name, scopes, reference, days } = c.var.form;
    const expires_at = days && new Date(Date.now() + (Number(days) || 0) * DAY_MS).toISOString();
    const { token } = await createToken(
      c,
      parseInput(TokenInput, { name, scopes: splitList(scopes), reference, expires_at }),
    );
    return {
      tone: "good",
      text: "Created. Copy the token now. It will not be shown again.",
      secret: token,
      to: "/tokens",
    };
  }, show),
);

tokens.post(
  "/:id/revoke",
  action<"/:id">(async (c) => {
    await revoke(c, c.req.param("id"));
    return { tone: "good", text: "The token has been revoked.", to: "/tokens" };
  }),
);

async function show(c: Context<Pages>, problem?: string, status?: ContentfulStatusCode): Promise<Response> {
  const page = await listTokens(c.env.DB, readFilters(c, TokenQuery), Date.now());
  return render(c, <TokenList page={page} problem={problem} />, status);
}

function TokenList({ page, problem }: { page: PageOf<TokenRecord>; problem: string | undefined }): Html {
  const nothing = isFiltered(useRequest()) ? (
    <NoMatches what="tokens" />
  ) : (
    <Empty title="No named tokens yet">Give each service and each person a token that can do only its own job.</Empty>
  );
  return (
    <Page title="Tokens" lead="Who may do what, besides the two tokens in the settings.">
      <Problem text={problem} />
      <Filters time="Made">
        <TextFilter name="reference" label="Buyer's reference" />
        <ChoiceFilter name="state" choices={choicesOf(TokenState.options)} />
      </Filters>
      <Card>
        {page.data.length > 0 ? <TokenTable tokens={page.data} /> : nothing}
        <Pager next={page.next} />
      </Card>
      <Card title="Make a token">
        <FieldsForm id="add" action="/tokens" submit="Make token">
          <Field name="name" label="Name" placeholder="Checkout service" required hint="The audit trail shows it." />
          <Field name="scopes" label="Scope" choices={SCOPES} />
          <Field name="reference" label="Buyer's reference" hint="With the scope Orders, it then opens only theirs." />
          <Field name="days" label="Expires" choices={LIFETIMES} />
        </FieldsForm>
      </Card>
    </Page>
  );
}

function TokenTable({ tokens }: { tokens: TokenRecord[] }): Html {
  return (
    <Table
      label="Tokens"
      rows={tokens}
      columns={[
        {
          name: "Name",
          cell: ({ id, name }) => (
            <a href={`/audit?actor=${id}`}>
              <Text>{name}</Text>
            </a>
          ),
        },
        { name: "Id", class: "wide", cell: ({ id }) => <code>{id}</code> },
        {
          name: "Scopes",
          class: "second",
          cell: ({ scopes, reference }) => <Text>{`${scopes.join(", ")}${reference ? ` of ${reference}` : ""}`}</Text>,
        },
        { name: "Last used", class: "wide", cell: ({ last_used_at: at }) => (at ? <Ago at={at} /> : "Never") },
        { name: "Expires", class: "wide", cell: ({ expires_at: at }) => (at ? <Time at={at} /> : "Never") },
        {
          name: "State",
          unlabelled: true,
          class: "number",
          cell: ({ id, state }) =>
            state === "active" ? (
              <Dialog
                id={`revoke-${id}`}
                action={`/tokens/${id}/revoke`}
                label="Revoke"
                title="Revoke this token?"
                danger
              >
                <p>It stops working at once, and whoever signed in with it is signed out.</p>
              </Dialog>
            ) : (
              <Badge word={state} />
            ),
        },
      ]}
    />
  );
}
