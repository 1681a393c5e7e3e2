// What a deploy will do is decided here, from what the account has, before anything in it changes.
import { CliError } from "../errors.ts";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { GENERATED_SECRETS, type SettingValues, settingsFor } from "../secrets.ts";
import type { Resources } from "./config.ts";
import { planDatabases } from "./databases.ts";
import { type Placement, placementWarnings, placeNew } from "./placement.ts";
import { isSetUp, planSecrets, type SecretSources } from "./plan-secrets.ts";
import type { Survey } from "./survey.ts";

export interface Upload {
  worker: WorkerRole;
  vars: Record<string, string>;
  secrets: Record<string, string>;
}

/** A change to the account. `name` is that of the resource. */
export type Change = { name: string } & (
  | ({ action: "create_database" | "create_bucket" | "create_queue" } & Placement)
  | { action: "extend_queue" | "migrate" }
  | ({ action: "find_address" | "upload" } & Upload)
);
export type Step = Change | { action: "record_secrets"; secrets: SettingValues };

export interface Wanted {
  resources: Resources;
  placement: Placement;
  /** As many as there are, unless given. */
  databases?: number | undefined;
  /** Set on all three Workers. */
  vars: SettingValues;
  secrets: Omit<SecretSources, "held">;
}

export interface Plan {
  steps: Step[];
  /** The names of all, the main one first. */
  databases: string[];
  /** The jurisdiction that the bucket's bindings must name. */
  bucketIn: string | undefined;
  /** The jurisdiction of the database, the bucket and every queue, if they share one. */
  jurisdiction: string | undefined;
  publicUrl: string | undefined;
  secrets: SettingValues;
  warnings: string[];
}

/** The dashboard binds to the consumer, and the consumer must understand a new message before the edge sends one. */
const UPLOAD_ORDER: WorkerRole[] = ["consumer", "dashboard", "edge"];

/** The consumer puts orders in a database as soon as it is bound to it, and by then the dashboard must be too. */
const GROWTH_ORDER: WorkerRole[] = ["dashboard", "consumer", "edge"];

/** Storage comes before the code that uses it, so a deploy may break off after any step. */
export function planDeploy(found: Survey, wanted: Wanted): Plan {
  const databases = planDatabases(found, wanted.resources.database, wanted.databases);
  const isGrowing = databases.length > Math.max(found.open, 1) && isSetUp("consumer", found.held.consumer);
  const existing = [...found.databases, found.bucket, ...found.queues].filter((stored) => stored !== undefined);
  const placement = placeNew(wanted.placement, existing);
  const secrets = planSecrets({ held: found.held, ...wanted.secrets });
  const publicUrl = wanted.vars.WAYBILL_PUBLIC_URL ?? found.address.url;
  const vars = { ...wanted.vars, ...(publicUrl && { WAYBILL_PUBLIC_URL: publicUrl }) };

  const { jurisdiction } = placement;
  const outside = existing.filter((stored) => stored.jurisdiction !== jurisdiction);
  return {
    steps: [
      ...storageSteps(found, wanted.resources, databases, placement),
      ...recordSteps(secrets),
      ...(publicUrl ? [] : addressSteps(found, wanted.resources)),
      ...(isGrowing ? GROWTH_ORDER : UPLOAD_ORDER).map((worker): Step => {
        const lacking = Object.entries(settingsFor(worker, secrets)).filter(
          ([name]) => !found.held[worker].includes(name),
        );
        const name = wanted.resources.workers[worker];
        return { action: "upload", name, worker, vars, secrets: Object.fromEntries(lacking) };
      }),
    ],
    databases,
    bucketIn: (found.bucket ?? placement).jurisdiction,
    jurisdiction: outside.length === 0 ? jurisdiction : undefined,
    publicUrl,
    secrets,
    warnings: [
      ...placementWarnings(
        wanted.placement,
        existing.filter(({ name }) => !databases.slice(1).includes(name)),
      ),
      ...outside.map(({ kind, name }) => `The ${kind} ${name} is outside the jurisdiction ${jurisdiction}.`),
      ...(found.address.unknown ? [`The webhook URL is unchanged, but cannot be shown. ${found.address.unknown}`] : []),
    ],
  };
}

function storageSteps(found: Survey, { bucket, queues }: Resources, databases: string[], placement: Placement): Step[] {
  const location = found.databases[0]?.location;
  const beside = placement.jurisdiction || !location ? placement : { location };
  const steps = databases
    .filter((name) => !found.databases.some((database) => database.name === name))
    .map((name): Step => ({ action: "create_database", name, ...beside }));
  if (!found.bucket) steps.push({ action: "create_bucket", name: bucket, ...placement });
  for (const name of queues) {
    if (found.queues.some((queue) => queue.name === name)) steps.push({ action: "extend_queue", name });
    else steps.push({ action: "create_queue", name, jurisdiction: placement.jurisdiction });
  }
  return [...steps, ...databases.map((name): Step => ({ action: "migrate", name }))];
}

/** Generated secrets are on disk before any is uploaded, so a deploy that breaks off can go on with the same ones. */
function recordSteps(secrets: SettingValues): Step[] {
  const entries = GENERATED_SECRETS.filter((name) => name in secrets).map((name) => [name, secrets[name]]);
  return entries.length > 0 ? [{ action: "record_secrets", secrets: Object.fromEntries(entries) }] : [];
}

/** wrangler tells a Worker's address only by deploying it. Until it has its secrets, nobody has been given this one. */
function addressSteps({ held, address }: Survey, { workers }: Resources): Step[] {
  if (WORKERS.every((worker) => isSetUp(worker, held[worker]))) return [];
  if (address.unknown || isSetUp("edge", held.edge)) {
    const problem = "A Worker that is missing needs the edge's address, which is not known.";
    throw new CliError("no_address", `${problem} Deploy again with --public-url. ${address.unknown ?? ""}`.trim());
  }
  return [{ action: "find_address", name: workers.edge, worker: "edge", vars: {}, secrets: {} }];
}
