// A deploy surveys the account, plans its steps, and only then takes them.
import { CliError } from "../errors.ts";
import type { WorkerRole } from "../installation.ts";
import { generateSecrets, type SettingValues } from "../secrets.ts";
import { Account, commandOf } from "./account.ts";
import { type Config, resourcesOf, withBucketIn, withDatabases, withWrangler } from "./config.ts";
import type { Placement } from "./placement.ts";
import { type Plan, planDeploy, type Step } from "./plan.ts";
import { addToRecord, readRecord, recordFile } from "./record.ts";
import { NEW_ACCOUNT, type Survey, survey } from "./survey.ts";
import { takeTurn, turnsOf } from "./turns.ts";

export interface DeployOptions {
  /** The folder that the configuration's paths start from. */
  root: string;
  config: Config;
  placement: Placement;
  databases: number | undefined;
  /** Set on all three Workers. */
  vars: SettingValues;
  /** Used where a Worker has none of that name. */
  secrets: SettingValues;
  /** Where generated secrets are kept. */
  recordDir: string;
  /** False on a build machine, whose files are thrown away. */
  isRecordKept: boolean;
  progress<Value>(label: string, work: Promise<Value>): Promise<Value>;
}

export interface Deployment {
  /** The origin that signatures must name. */
  edge: string | undefined;
  dashboard: string | undefined;
  databases: string[];
  jurisdiction: string | undefined;
  /** Names only. */
  secrets_set: string[];
  secrets_kept: string[];
  secrets_file: string | undefined;
  warnings: string[];
}

/** What the steps have learned so far. */
interface Outcome {
  publicUrl: string | undefined;
  origins: Partial<Record<WorkerRole, string>>;
  recordFile: string | undefined;
  warnings: string[];
}

const LABELS: Record<Step["action"], string> = {
  create_database: "Creating the database",
  create_bucket: "Creating the bucket",
  create_queue: "Creating the queue",
  extend_queue: "Setting the retention of",
  migrate: "Migrating",
  record_secrets: "Saving the secrets",
  find_address: "Finding the address of",
  upload: "Uploading",
};

const PER_DATABASE: Array<Step["action"]> = ["create_database", "migrate"];

const areIndependent = (first: Step, next: Step): boolean =>
  first.action === next.action && PER_DATABASE.includes(first.action);

function labelOf(turn: Step[]): string {
  const actions = new Set(turn.map(({ action }) => LABELS[action]));
  const names = turn.flatMap((step) => ("name" in step ? step.name : []));
  return [...actions, names.join(", ")].join(" ").trim();
}

export async function deploy(options: DeployOptions): Promise<Deployment> {
  const { root, config, placement, progress } = options;
  const found = await withWrangler(root, config, async (wrangler) => {
    const account = new Account(wrangler);
    await progress("Checking the login", account.checkLogin());
    const needsAddress = !varsOf(options).WAYBILL_PUBLIC_URL;
    return progress(
      "Looking at the account",
      survey(account, config, { placement, needsAddress, count: options.databases }),
    );
  });
  const main = found.databases.find(({ name }) => name === resourcesOf(config).database);
  const file = main && recordFile(options.recordDir, main.id);
  const recorded = file ? await readRecord(file) : undefined;
  const plan = await planFor(options, found, recorded ?? {});

  const outcome: Outcome = { publicUrl: plan.publicUrl, origins: {}, recordFile: recorded && file, warnings: [] };
  await withWrangler(root, configFor(config, plan), async (wrangler) => {
    const account = new Account(wrangler);
    for (const turn of turnsOf(plan.steps, areIndependent)) {
      const work = takeTurn(turn, (step) => take(step, account, outcome, options));
      await progress(labelOf(turn), work);
    }
  });
  const { publicUrl, origins } = outcome;
  return {
    // An edge without the setting accepts signatures for whichever address it was reached at.
    edge: publicUrl ?? (found.address.unknown ? undefined : origins.edge),
    dashboard: origins.dashboard,
    databases: plan.databases,
    jurisdiction: plan.jurisdiction,
    secrets_set: Object.keys(plan.secrets),
    secrets_kept: [...new Set(Object.values(found.held).flat())].filter((name) => !(name in plan.secrets)),
    secrets_file: options.isRecordKept ? outcome.recordFile : undefined,
    warnings: [...plan.warnings, ...outcome.warnings, ...addressWarnings(publicUrl, origins.edge)],
  };
}

/** Plans for a new account, and has wrangler bundle and check each Worker, which needs no login. */
export async function rehearse(options: DeployOptions): Promise<{ commands: string[]; secrets: string[] }> {
  const plan = await planFor(options, NEW_ACCOUNT, {});
  const changes = plan.steps.filter((step) => step.action !== "record_secrets");
  await withWrangler(options.root, configFor(options.config, plan), async (wrangler) => {
    for (const change of changes) {
      if (change.action !== "upload") continue;
      await options.progress(`Dry run: bundling ${change.name}`, new Account(wrangler).upload(change, ["--dry-run"]));
    }
  });
  const commands = changes.map((change) => `wrangler ${commandOf(change).join(" ")}`);
  return { commands, secrets: Object.keys(plan.secrets) };
}

const configFor = (config: Config, { bucketIn, databases }: Plan): Config =>
  withDatabases(withBucketIn(config, bucketIn), databases);

/** An address in wrangler.toml is uploaded with the edge, and so replaces the one in force. */
function varsOf({ config, vars }: DeployOptions): SettingValues {
  const written = URL.parse(String(config.env.edge.vars.WAYBILL_PUBLIC_URL))?.origin;
  return { ...(written && { WAYBILL_PUBLIC_URL: written }), ...vars };
}

async function planFor(options: DeployOptions, found: Survey, recorded: SettingValues): Promise<Plan> {
  return planDeploy(found, {
    resources: resourcesOf(options.config),
    placement: options.placement,
    databases: options.databases,
    vars: varsOf(options),
    secrets: { given: options.secrets, recorded, generated: await generateSecrets() },
  });
}

async function take(step: Step, account: Account, outcome: Outcome, options: DeployOptions): Promise<void> {
  switch (step.action) {
    case "record_secrets": {
      const name = resourcesOf(options.config).database;
      const database = (await account.listDatabases()).find((each) => each.name === name);
      if (!database) throw new CliError("wrangler_failed", `The new database ${name} is not listed yet. Deploy again.`);
      outcome.recordFile = recordFile(options.recordDir, database.id);
      await addToRecord(outcome.recordFile, step.secrets);
      if (!options.isRecordKept) outcome.warnings.push(...lostSecretWarnings(step.secrets, options.secrets));
      return;
    }
    case "find_address":
      outcome.publicUrl = await account.upload(step);
      if (outcome.publicUrl) return;
      throw new CliError("no_address", "The edge has no address of its own. Deploy again with --public-url.");
    case "upload": {
      const vars = { ...step.vars, ...(outcome.publicUrl && { WAYBILL_PUBLIC_URL: outcome.publicUrl }) };
      outcome.origins[step.worker] = await account.upload({ ...step, vars });
      return;
    }
    default: {
      const warning = await account.apply(step);
      if (warning) outcome.warnings.push(warning);
    }
  }
}

function lostSecretWarnings(recorded: SettingValues, given: SettingValues): string[] {
  const lost = Object.keys(recorded).filter((name) => !(name in given));
  if (lost.length === 0) return [];
  const advice = "Before first use, replace each with one of your own by `wrangler secret put`.";
  return [`This build generated ${lost.join(", ")}, and its only copy ends with the build. ${advice}`];
}

/** `origin` is a custom domain only if wrangler.toml routes one to the edge, which turns its workers.dev address off. */
export function addressWarnings(publicUrl: string | undefined, origin: string | undefined): string[] {
  if (!publicUrl?.endsWith(".workers.dev") || !origin || origin === publicUrl) return [];
  return [
    `The edge is at ${origin}, but accepts signatures only for ${publicUrl}. Deploy with --public-url ${origin}.`,
  ];
}
