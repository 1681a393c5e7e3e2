import { clip } from "@waybill/changes";
import type { Cell, QueryResult } from "@waybill/contracts";
import type { Child } from "hono/jsx";
import { Card, type Column, Empty, Table } from "../../ui/blocks.tsx";
import { Chart } from "../../ui/chart.tsx";
import type { Html } from "../../ui/layout.tsx";
import { countOf, IdLink } from "../../ui/values.tsx";

const COLOURS = ["info", "teal", "warn", "violet"];
const MAX_POINTS = { bar: 60, line: 400 };

export type ChartKind = keyof typeof MAX_POINTS;

function isNumeric(rows: Cell[][], index: number): boolean {
  const values = rows.map((row) => row[index]).filter((value) => value !== null);
  return values.length > 0 && values.every((value) => typeof value === "number");
}

interface Props {
  result: QueryResult;
  chart: ChartKind | undefined;
  /** How many there are, asked or not. */
  databases: number;
}

export function Result({ result, chart, databases }: Props): Html {
  const { columns, rows, truncated, rows_read, covers } = result;
  const asked = result.databases.length > 1 ? `all ${databases} databases` : `database ${result.databases}`;
  const tableColumns = columns.map(
    (name, index): Column<Cell[]> => ({
      name,
      class: isNumeric(rows, index) ? "number" : undefined,
      cell: (row) => show(row[index] ?? null),
    }),
  );
  return (
    <>
      {truncated && <p class="notice warn">There is more than this. Narrow the query, or aggregate it.</p>}
      {covers === "one" && (
        <p class="notice warn">
          This is {asked} alone, one of {databases}.
        </p>
      )}
      {covers === "each" && (
        <p class="notice info">
          Each database answered for itself, so counts, sorting and limits hold within one. Use Combine for the whole.
        </p>
      )}
      {chart && rows.length > 0 && <ResultChart result={result} kind={chart} />}
      <Card
        title="Result"
        aside={
          <span class="muted">
            {countOf(rows.length, "row")}, from {countOf(rows_read, "row")} read{databases > 1 && ` in ${asked}`}
          </span>
        }
      >
        {rows.length > 0 ? (
          <Table tall label="Result" rows={rows} columns={tableColumns} />
        ) : (
          <Empty title="No rows">The query ran, and nothing matched.</Empty>
        )}
      </Card>
    </>
  );
}

const SECTIONS = { ord: "orders", dlv: "deliveries", sub: "subscriptions" } as const;

function show(cell: Cell): Child {
  if (cell === null) return <span class="muted">NULL</span>;
  if (typeof cell === "number") return String(cell);
  const prefix = /^(ord|dlv|sub)_[0-9a-f]{32}$/.exec(cell)?.[1] as keyof typeof SECTIONS | undefined;
  if (prefix) return <IdLink section={SECTIONS[prefix]} id={cell} />;
  return <bdi title={cell.length > 50 ? clip(cell, 1000) : undefined}>{clip(cell, 200)}</bdi>;
}

/** The first column names each point, and each numeric column after it is a series, but for the database's number. */
function ResultChart({ result, kind }: { result: QueryResult; kind: ChartKind }): Html {
  const rows = result.rows.slice(0, MAX_POINTS[kind]);
  const isEach = result.covers === "each";
  const series = (isEach ? result.columns.slice(0, -1) : result.columns)
    .map((name, index) => ({ name, index }))
    .filter(({ index }) => index > 0 && isNumeric(rows, index))
    .slice(0, COLOURS.length)
    .map(({ name, index }, place) => ({
      name,
      colour: COLOURS[place] ?? "",
      values: rows.map((row) => row[index] as number | null),
    }));
  return (
    <Card
      title="Chart"
      aside={rows.length < result.rows.length && <span class="muted">The first {rows.length} rows</span>}
    >
      {series.length > 0 ? (
        <Chart
          kind={kind}
          summary="A chart of the result, whose table follows"
          labels={rows.map((row) => clip(String(row[0]), 60) + (isEach ? ` (database ${row.at(-1)})` : ""))}
          series={series}
        />
      ) : (
        <Empty title="Nothing to chart">Select a label first, and then at least one column of numbers.</Empty>
      )}
    </Card>
  );
}
