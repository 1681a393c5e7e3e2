import { isAbsent } from "@waybill/contracts";
import {
  type ActivityRow,
  type Backlog,
  DatabaseOutage,
  getBacklog,
  getCapacity,
  listActivity,
  listOrders,
  OrderQuery,
} from "@waybill/store";
import { wordToLabel } from "@waybill/ucp";
import type { Handler } from "hono";
import * as z from "zod";
import type { Pages } from "../../context.ts";
import { Card, Empty, Problem } from "../../ui/blocks.tsx";
import { Chart } from "../../ui/chart.tsx";
import { type Html, Page, render } from "../../ui/layout.tsx";
import { formatCount, formatDuration } from "../../ui/values.tsx";
import { NoOrdersYet, OrderTable } from "../orders/list.tsx";
import { readFilters } from "../requests.ts";
import { COUNT_CAP, cappedCount, NeedsAttention } from "./attention.tsx";
import { type Bucket, bucketsOf, RANGES, startOf, tally } from "./buckets.ts";
import { Databases, StorageWarning } from "./storage.tsx";

const OverviewQuery = z.object({ range: z.enum(["24h", "7d", "30d"]).default("24h") });

const COLOURS = {
  delivery: {
    applied: "info",
    unchanged: "teal",
    stale: "neutral",
    duplicate: "faint",
    held: "warn",
    invalid: "violet",
    failed: "bad",
    erased: "neutral",
  },
  attempt: { delivered: "good", skipped: "neutral", retried: "warn", failed: "bad" },
};

export const overview: Handler<Pages> = async (c) => {
  const range = RANGES[readFilters(c, OverviewQuery).range];
  const now = Date.now();
  const [capacity, figures] = await Promise.all([
    getCapacity(c.env, now),
    Promise.all([
      listActivity(c.env, startOf(range, now)),
      getBacklog(c.env, now, COUNT_CAP),
      listOrders(c.env, OrderQuery.parse({ limit: 6 })),
    ]).catch((error: unknown) => {
      if (error instanceof DatabaseOutage && error.database) return error;
      throw error;
    }),
  ]);
  // A binding to the wrong database answers every query, so the figures can be wrong without having failed.
  const absent = capacity.data.filter(isAbsent).map(({ number }) => number);
  if (figures instanceof DatabaseOutage || absent.length > 0) {
    const reason =
      figures instanceof DatabaseOutage ? figures.explanation : `They need database ${absent.join(" and ")}.`;
    return render(
      c,
      <Page title="Overview">
        <Problem text={`The figures are left out, since they would be those of a part. ${reason}`} />
        <Databases capacity={capacity} />
      </Page>,
    );
  }
  const [activity, backlog, orders] = figures;
  const buckets = bucketsOf(activity, range, startOf(range, now));
  const tabs = (
    <nav class="tabs" aria-label="Time range">
      {Object.entries(RANGES).map(([key, each]) => (
        <a href={`/?range=${key}`} aria-current={each === range ? "true" : undefined}>
          {each.name}
        </a>
      ))}
    </nav>
  );
  return render(
    c,
    <Page title="Overview" lead={`The last ${range.name}. Times are UTC.`} actions={tabs}>
      <StorageWarning capacity={capacity} />
      <Figures activity={activity} backlog={backlog} />
      <div class="halves">
        <Outcomes title="Deliveries by outcome" kind="delivery" buckets={buckets} />
        <NeedsAttention backlog={backlog} />
        <Outcomes title="Notification attempts" kind="attempt" buckets={buckets} />
        <QueueLag buckets={buckets} />
      </div>
      <Card title="Newest orders" aside={<a href="/orders">All orders</a>}>
        {orders.data.length > 0 ? <OrderTable orders={orders.data} /> : <NoOrdersYet />}
      </Card>
      <Databases capacity={capacity} />
    </Page>,
  );
};

function Figures({ activity, backlog }: { activity: ActivityRow[]; backlog: Backlog }): Html {
  const { count, meanMs, maxMs } = tally(activity, "delivery");
  const counted = (...which: [ActivityRow["kind"], ...string[]]): string =>
    formatCount(tally(activity, ...which).count);
  const figures = [
    ["Deliveries", formatCount(count), `${counted("delivery", "applied")} brought news`],
    [
      "Notifications delivered",
      counted("attempt", "delivered"),
      `${counted("attempt", "retried", "failed")} tries failed`,
    ],
    ["Waiting to be sent", cappedCount(backlog.pending_notifications), "notifications, right now"],
    [
      "Mean queue lag",
      meanMs === null ? "–" : formatDuration(meanMs),
      maxMs === null ? "no deliveries" : `${formatDuration(maxMs)} at worst`,
    ],
  ];
  return (
    <dl class="figures">
      {figures.map(([name, value, note]) => (
        <div class="card">
          <dt>{name}</dt>
          <dd>
            <strong>{value}</strong>
          </dd>
          <dd class="muted">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

function Outcomes({ title, kind, buckets }: { title: string; kind: ActivityRow["kind"]; buckets: Bucket[] }): Html {
  const series = Object.entries(COLOURS[kind])
    .map(([outcome, colour]) => ({
      name: wordToLabel(outcome),
      colour,
      values: buckets.map(({ rows }) => tally(rows, kind, outcome).count),
    }))
    .filter(({ values }) => values.some(Boolean));
  const totals = series.map(({ name, values }) => `${name} ${values.reduce((a, b) => a + b)}`);
  return (
    <Card title={title}>
      {series.length > 0 ? (
        <Chart
          kind="stacked"
          summary={`${title}: ${totals.join(", ")}`}
          labels={buckets.map(({ label }) => label)}
          series={series}
        />
      ) : (
        <Empty title="None in this period">
          {kind === "delivery" ? (
            <>
              Each webhook from one of your <a href="/merchants">merchants</a> is counted here.
            </>
          ) : (
            <>
              Each try at telling one of your <a href="/subscriptions">subscriptions</a> is counted here.
            </>
          )}
        </Empty>
      )}
    </Card>
  );
}

function QueueLag({ buckets }: { buckets: Bucket[] }): Html {
  const tallies = buckets.map(({ rows }) => tally(rows, "delivery"));
  const series = [
    { name: "Worst", colour: "neutral", values: tallies.map(({ maxMs }) => maxMs) },
    { name: "Mean", colour: "info", values: tallies.map(({ meanMs }) => meanMs) },
  ];
  return (
    <Card title="Queue lag" aside={<span class="muted">From acknowledged to processed</span>}>
      {tallies.some(({ count }) => count > 0) ? (
        <Chart
          kind="line"
          summary="Mean and worst queue lag over time"
          labels={buckets.map(({ label }) => label)}
          series={series}
          format={formatDuration}
        />
      ) : (
        <Empty title="None in this period">It is measured on each delivery.</Empty>
      )}
    </Card>
  );
}
