import { ApiError } from "@waybill/sdk";
import { ORDER_CAPABILITY, readProfile } from "@waybill/ucp";
import * as z from "zod";
import { type Connection, createApi } from "../api/connection.ts";
import { reasonOf } from "../errors.ts";
import { type Check, fail, pass, warn } from "../terminal/checks.ts";
import { checkStorage } from "./storage.ts";

const TIMEOUT_MS = 10_000;

/** Gauges that call for an operator above a level. */
const ALARMS: Array<[sample: string, above: number, what: string, advice: string]> = [
  ['unresolved_deliveries{outcome="failed"}', 0, "Failed deliveries", "Run `waybill replay --outcome failed`."],
  ['unresolved_deliveries{outcome="invalid"}', 0, "Invalid deliveries", "The dashboard gives the reason for each."],
  ['unresolved_deliveries{outcome="held"}', 0, "Held deliveries", "Register their orders to release them."],
  ['undelivered_notifications{state="failed"}', 0, "Failed notifications", "See `waybill subscriptions replay`."],
  ['unhealthy_subscriptions{state="disabled"}', 0, "Disabled subscriptions", "See `waybill subscriptions resume`."],
  ['unhealthy_subscriptions{state="failing"}', 0, "Failing subscriptions", "See `waybill subscriptions test`."],
  ["notification_overdue_seconds", 300, "Seconds since a notification fell due", "Is the consumer's cron firing?"],
];

const PlatformProfile = z.object({
  ucp: z.object({
    capabilities: z.object({
      [ORDER_CAPABILITY]: z.tuple([z.object({ config: z.object({ webhook_url: z.url() }) })], z.unknown()),
    }),
  }),
});

/** Only reads, so it is safe to run against production. */
export async function checkDeployment(dashboard: Connection, edge: string | undefined): Promise<Check[]> {
  const checks = await Promise.all([
    attempt("Dashboard", () => checkHealth("Dashboard", dashboard.url)),
    attempt("API", () => checkBacklog(dashboard)),
    attempt("Storage", () => checkStorage(dashboard)),
    ...(edge
      ? [attempt("Edge", () => checkHealth("Edge", edge)), attempt("Profile", () => checkProfile(edge))]
      : [[warn("Edge", "It was not checked. Give its origin with --edge.")]]),
  ]);
  return checks.flat();
}

function attempt(title: string, check: () => Promise<Check[]>): Promise<Check[]> {
  return check().catch((error: unknown) => [fail(title, reasonOf(error))]);
}

async function get(url: string): Promise<string> {
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
  const text = await response.text();
  if (response.headers.get("cf-mitigated") === "challenge") {
    throw new Error(`Cloudflare challenged the request for ${url}. See "Bot protection" in docs/deploying.md.`);
  }
  if (!response.ok) throw ApiError.from(url, { status: response.status, text });
  return text;
}

async function checkHealth(title: string, origin: string): Promise<Check[]> {
  await get(`${origin}/healthz`);
  return [pass(title, `${origin} is ready`)];
}

async function checkProfile(edge: string): Promise<Check[]> {
  const document: unknown = JSON.parse(await get(`${edge}/.well-known/ucp`));
  const webhookUrl = PlatformProfile.safeParse(document).data?.ucp.capabilities[ORDER_CAPABILITY][0].config.webhook_url;
  if (!webhookUrl) return [fail("Profile", "It gives no webhook URL. Is --edge the edge Worker?")];
  const keys = readProfile(document)?.keys ?? [];
  return [
    new URL(webhookUrl).origin === edge
      ? pass("Webhook URL", webhookUrl)
      : warn("Webhook URL", `Merchants are sent to ${webhookUrl}. If that is not this edge, fix WAYBILL_PUBLIC_URL.`),
    keys.length > 0
      ? pass("Signing key", keys.map(({ kid }) => kid).join(", "))
      : fail("Signing key", "The profile lists none. Set WAYBILL_SIGNING_KEY on the edge and the consumer."),
  ];
}

async function checkBacklog(dashboard: Connection): Promise<Check[]> {
  const text = await createApi(dashboard).metrics();
  if (/^waybill_database_up\S* 0$/m.test(text)) {
    return [pass("API", "The token is accepted."), warn("Backlog", "It is not known while a database cannot be read.")];
  }
  const samples = new Map(text.split("\n").map((line) => line.split(" ") as [name: string, value: string]));
  const alarms = ALARMS.flatMap(([sample, above, what, advice]) => {
    const value = Number(samples.get(`waybill_${sample}`));
    if (Number.isNaN(value)) return [fail("Backlog", `The metrics lack waybill_${sample}.`)];
    return value > above ? [warn("Backlog", `${what}: ${Math.round(value)}. ${advice}`)] : [];
  });
  return [
    pass("API", "The token is accepted, and D1 answers."),
    ...(alarms.length > 0 ? alarms : [pass("Backlog", "none")]),
  ];
}
