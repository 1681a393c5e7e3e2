import { MAX_QUERY_ROWS, type QueryResult } from "@waybill/contracts";
import { HOMES, type Home, type Relation, type SavedQuery, STARTER_QUERIES } from "@waybill/store";
import { Card, Empty, Problem } from "../../ui/blocks.tsx";
import { ActionButton, type Choice, Options, useIsAdmin } from "../../ui/forms.tsx";
import { CsrfField, type Html, Page } from "../../ui/layout.tsx";
import { formatCount } from "../../ui/values.tsx";
import { type ChartKind, Result } from "./result.tsx";

export interface Draft {
  sql?: string | undefined;
  combine?: string | undefined;
  database?: number | undefined;
  name?: string | undefined;
  chart?: ChartKind | undefined;
}

interface Props {
  draft: Draft;
  result?: QueryResult | undefined;
  problem?: string | undefined;
  schema: Relation[];
  saved: SavedQuery[];
  /** How many there are. */
  databases: number;
}

export function Console({ draft, result, problem, schema, saved, databases }: Props): Html {
  const source = databases > 1 ? `the ${databases} live databases` : "the live database";
  return (
    <Page title="Query" lead={`Read-only SQL over ${source}, up to ${formatCount(MAX_QUERY_ROWS)} rows.`}>
      <div class="split">
        <div class="stack">
          <Editor draft={draft} databases={databases} />
          <Problem text={problem} />
          {result && <Result result={result} chart={draft.chart} databases={databases} />}
          {!result && !problem && (
            <Card>
              <Empty title="Ask a question">Write a query and press Ctrl+Enter, or pick a starter.</Empty>
            </Card>
          )}
        </div>
        <div class="stack">
          {saved.length > 0 && <Saved queries={saved} />}
          <Card title="Starters">
            <ul class="list compact">
              {STARTER_QUERIES.map(({ name }) => (
                <li>
                  <a href={`/query?${new URLSearchParams({ starter: name })}`}>{name}</a>
                </li>
              ))}
            </ul>
          </Card>
          <Relations title="Views" relations={schema.filter(({ type }) => type === "view")} />
          <Relations
            title="Tables"
            relations={schema.filter(({ type }) => type === "table")}
            showHomes={databases > 1}
          />
        </div>
      </div>
    </Page>
  );
}

function Editor({ draft, databases }: Pick<Props, "draft" | "databases">): Html {
  const { sql, combine, database, name, chart } = draft;
  return (
    <form class="card padded stack" method="post" action="/query">
      <CsrfField />
      <textarea
        name="sql"
        aria-label="SQL"
        rows={10}
        required
        spellcheck={false}
        autocapitalize="off"
        placeholder="SELECT status, count(*) AS orders FROM order_list GROUP BY status"
      >
        {sql}
      </textarea>
      <Combine text={combine} isOpen={databases > 1 || combine !== undefined} />
      <div class="heading">
        <div class="row">
          <button type="submit" class="primary">
            Run
          </button>
          {(databases > 1 || database !== undefined) && <DatabaseChoice count={databases} value={database} />}
          <select name="chart" aria-label="Chart">
            <Options
              choices={[
                ["", "No chart"],
                ["bar", "Bar chart"],
                ["line", "Line chart"],
              ]}
              value={chart}
            />
          </select>
          <button type="submit" formaction="/query/csv">
            Export CSV
          </button>
        </div>
        {useIsAdmin() && (
          <div class="row">
            <input
              name="name"
              aria-label="Name to save as"
              placeholder="Name"
              value={name}
              maxlength={80}
              autocomplete="off"
            />
            <button type="submit" formaction="/query/save">
              Save
            </button>
          </div>
        )}
      </div>
    </form>
  );
}

function Combine({ text, isOpen }: { text: string | undefined; isOpen: boolean }): Html {
  return (
    <details open={isOpen}>
      <summary>
        Combine{" "}
        <span class="muted">
          the rows of every database, as the table <code>results</code>
        </span>
      </summary>
      <textarea
        name="combine"
        aria-label="Combine"
        rows={text ? 6 : 2}
        spellcheck={false}
        autocapitalize="off"
        placeholder="SELECT status, sum(orders) FROM results GROUP BY status"
      >
        {text}
      </textarea>
    </details>
  );
}

function DatabaseChoice({ count, value }: { count: number; value: number | undefined }): Html {
  const each = Array.from({ length: count }, (_, number): Choice => [String(number), `Database ${number}`]);
  return (
    <select name="database" aria-label="Database">
      <Options choices={[["", "All databases"], ...each]} value={value?.toString()} />
    </select>
  );
}

function Saved({ queries }: { queries: SavedQuery[] }): Html {
  return (
    <Card title="Saved">
      <ul class="list compact">
        {queries.map(({ name }) => (
          <li class="spread">
            <a href={`/query?${new URLSearchParams({ saved: name })}`}>{name}</a>
            <ActionButton action="/query/delete" values={{ name }} look="small">
              Delete<span class="hidden"> {name}</span>
            </ActionButton>
          </li>
        ))}
      </ul>
    </Card>
  );
}

const WHEREABOUTS: Record<Home, string> = {
  spread: "Each database has a part.",
  copied: "Each database has a copy.",
  main: "Only in database 0.",
};

function Whereabouts({ table }: { table: string }): Html {
  const home = HOMES.get(table);
  return <>{home && <p class="muted">{WHEREABOUTS[home]}</p>}</>;
}

function Relations(props: { title: string; relations: Relation[]; showHomes?: boolean }): Html {
  const { title, relations, showHomes } = props;
  return (
    <Card title={title}>
      <ul class="list compact">
        {relations.map(({ name, columns }) => (
          <li>
            <details>
              <summary>
                <code>{name}</code>
              </summary>
              <p class="muted">
                <code>{columns.join(", ")}</code>
              </p>
              {showHomes && <Whereabouts table={name} />}
            </details>
          </li>
        ))}
      </ul>
    </Card>
  );
}
