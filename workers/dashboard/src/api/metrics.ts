import { type Capacity, DELIVERY_OUTCOMES, isAbsent } from "@waybill/contracts";
import {
  type ActivityRow,
  type Bindings,
  countRefusalsByCode,
  getBacklog,
  getCapacity,
  listActivity,
} from "@waybill/store";
import * as z from "zod";
import { createRoutes, errors } from "./describe.ts";

const COUNT_CAP = 1000;
const ATTEMPT_OUTCOMES = ["delivered", "retried", "failed", "skipped"];

/** What follows a metric's name on one line, such as labels, and the value. */
type Sample = [suffix: string, value: number];

function metric(name: string, type: "counter" | "gauge" | "summary", help: string, samples: Sample[]): string {
  const lines = samples.map(([suffix, value]) => `waybill_${name}${suffix} ${value}\n`);
  return `# HELP waybill_${name} ${help}\n# TYPE waybill_${name} ${type}\n${lines.join("")}`;
}

const sum = (rows: ActivityRow[], field: "count" | "total_ms"): number =>
  rows.reduce((all, row) => all + row[field], 0);

const byOutcome = (rows: ActivityRow[], outcomes: readonly string[]): Sample[] =>
  outcomes.map((outcome) => [
    `{outcome="${outcome}"}`,
    sum(
      rows.filter((row) => row.outcome === outcome),
      "count",
    ),
  ]);

const durations = (rows: ActivityRow[]): Sample[] => [
  ["_sum", sum(rows, "total_ms") / 1000],
  ["_count", sum(rows, "count")],
];

/** A figure that is not known has no sample, which Prometheus shows as a gap. */
function storageMetrics({ data, days_left }: Capacity): string[] {
  const sizes = data.flatMap(({ number, bytes }): Sample[] =>
    bytes === null ? [] : [[`{database="${number}"}`, bytes]],
  );
  const total = sizes.reduce((all, [, bytes]) => all + bytes, 0);
  const states = data
    .filter(({ state }) => state !== "unopened")
    .map(({ number, state }): Sample => [`{database="${number}"}`, Number(state === "up")]);
  return [
    metric("database_up", "gauge", "Whether each database answers, under its own binding.", states),
    metric("database_bytes", "gauge", "The size of all databases together.", data.some(isAbsent) ? [] : [["", total]]),
    metric("database_used_bytes", "gauge", "The size of each database, which holds 10 GB.", sizes),
    metric(
      "storage_days_left",
      "gauge",
      "Until the room is used up, at the present rate.",
      days_left === null ? [] : [["", days_left]],
    ),
  ];
}

/** Counters restart each month, which Prometheus takes as any other reset, so that a scrape reads a bounded range. */
async function workMetrics(bindings: Bindings, now: Date): Promise<string[]> {
  const [activity, backlog, refusals] = await Promise.all([
    listActivity(bindings, Date.UTC(now.getUTCFullYear(), now.getUTCMonth())),
    getBacklog(bindings, now.getTime(), COUNT_CAP),
    countRefusalsByCode(bindings.DB),
  ]);
  const deliveries = activity.filter(({ kind }) => kind === "delivery");
  const attempts = activity.filter(({ kind }) => kind === "attempt");
  const overdueMs = Math.max(now.getTime() - (backlog.oldest_due_at ?? Number.POSITIVE_INFINITY), 0);
  return [
    metric("deliveries_total", "counter", "Deliveries processed.", byOutcome(deliveries, DELIVERY_OUTCOMES)),
    metric("queue_lag_seconds", "summary", "Time from acknowledgement to processing.", durations(deliveries)),
    metric("notification_attempts_total", "counter", "Tries at sending.", byOutcome(attempts, ATTEMPT_OUTCOMES)),
    metric("notification_attempt_seconds", "summary", "Time that subscribers took.", durations(attempts)),
    metric(
      "refusals_total",
      "counter",
      "Requests that the edge refused and counted.",
      refusals.map(({ code, count }) => [`{code=${JSON.stringify(code)}}`, count]),
    ),
    metric("unresolved_deliveries", "gauge", `Deliveries that need attention, up to ${COUNT_CAP}.`, [
      ['{outcome="held"}', backlog.held_deliveries],
      ['{outcome="invalid"}', backlog.invalid_deliveries],
      ['{outcome="failed"}', backlog.failed_deliveries],
    ]),
    metric("undelivered_notifications", "gauge", `Notifications that have not arrived, up to ${COUNT_CAP}.`, [
      ['{state="pending"}', backlog.pending_notifications],
      ['{state="failed"}', backlog.failed_notifications],
    ]),
    metric("notification_overdue_seconds", "gauge", "The longest wait past a due time.", [["", overdueMs / 1000]]),
    metric("unhealthy_subscriptions", "gauge", "Subscriptions that are not receiving.", [
      ['{state="disabled"}', backlog.disabled_subscriptions],
      ['{state="failing"}', backlog.failing_subscriptions],
    ]),
    metric("stalled_orders", "gauge", `Open orders gone silent, up to ${COUNT_CAP}.`, [["", backlog.stalled_orders]]),
  ];
}

/** A counter that lacked one database's share would look like a reset, and then like a surge. So it is left out. */
async function renderMetrics(bindings: Bindings, now: Date): Promise<string> {
  const capacity = await getCapacity(bindings, now.getTime());
  const work = capacity.data.some(isAbsent) ? [] : await workMetrics(bindings, now);
  return [...work, ...storageMetrics(capacity)].join("");
}

export const metrics = createRoutes();

metrics.openapi(
  {
    method: "get",
    path: "/metrics",
    tags: ["Operations"],
    operationId: "getMetrics",
    summary: "Scrape metrics",
    responses: {
      200: { description: "Prometheus text.", content: { "text/plain": { schema: z.string() } } },
      ...errors,
    },
  },
  async (c) =>
    c.text(await renderMetrics(c.env, new Date()), 200, {
      "content-type": "text/plain; version=0.0.4; charset=utf-8",
    }),
);
